package io.bertgateway.rpc.server;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;

import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.server.TestGateway.Transport;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;

import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

/** Each limit, with a refusal that names its property. */
class LimitsTests {

	private static final String PING = "{call,t,ping,[]}";

	private static final String PONG = "{reply,pong}";

	@Test
	void refusesALengthBeforeItsBytesArrive() throws Exception {
		try (TestGateway server = new TestGateway()) {
			server.connect().write(bytes(255, 255, 255, 255)).expectError("protocol 413");
			server.webSocket()
				.write(bytes(0x82, 0xFF, 0x7F, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4))
				.expectError("protocol 413");
			server.connect().write(bytes(1, 0, 0, 0, 131));
			server.connect().send(PING).expect(PONG);
			assertThat(server.buffered()).isLessThan(64 * 1024);
		}
	}

	@Test
	void givesUpOnAnUnfinishedBody() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.messageTimeout(Duration.ofMillis(300)))) {
			RawClient client = server.keep(RawClient.tcp(server.webPort()))
				.write("POST /bert/rpc HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nab"
					.getBytes(StandardCharsets.US_ASCII));
			assertThat(client.in.readNBytes(12)).asString(StandardCharsets.US_ASCII).isEqualTo("HTTP/1.1 400");
		}
	}

	@Test
	void leavesThreadsForOthersWhenAFunctionHangs() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxThreads(8))) {
			RawClient client = server.connect()
				.send(IntStream.range(0, 20)
					.mapToObj((id) -> "{mux," + id + ",{call,t,note,[a]}}")
					.toArray(String[]::new));
			await().until(() -> server.started.get() == 4);
			server.connect().send("{call,t,sleep,[1]}").expect("{reply,1}");
			assertThat(server.gateway.statistics().queuedCalls()).isEqualTo(16);
			server.gate.complete(null);
			for (int i = 0; i < 20; i++) {
				assertThat(client.receive().asTuple().get(2)).isEqualTo(erl("{reply,ok}"));
			}
		}
	}

	@Test
	void makesRoomAtTheCostOfTheLongestIdleAnonymousConnection() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxConnections(3))) {
			RawClient known = server.connect().send("{call,'Auth',auth,[good]}").expect("{reply,ok}");
			RawClient oldest = server.connect(Transport.BINARY).send(PING).expect(PONG);
			RawClient newer = server.connect().send(PING).expect(PONG);
			RawClient newest = server.connect().send(PING).expect(PONG);
			oldest.expectClosed();
			newer.send("{call,t,gated,[]}");
			newest.send("{call,'Auth',auth,[good]}").expect("{reply,ok}");
			await().until(() -> server.started.get() == 1);
			RawClient refused = server.connect();
			assertThat(refused.expectError("server 503")).contains("bert.gateway.limits.max-connections");
			refused.expectClosed();
			assertThat(RawHttp.post(server.webPort(), RawClient.encode(erl(PING))).statusCode()).isEqualTo(503);
			known.send(PING).expect(PONG);
		}
	}

	@Test
	void refusesLimitsThatAreNotPositive() {
		assertThatIllegalArgumentException().isThrownBy(() -> GatewayLimits.builder().maxInFlight(0))
			.withMessage("max-in-flight must be positive, not 0");
		assertThatIllegalArgumentException().isThrownBy(() -> GatewayLimits.builder().callTimeout(Duration.ZERO))
			.withMessageContaining("call-timeout");
		assertThatIllegalArgumentException().isThrownBy(() -> new Rate(0, Duration.ofSeconds(1)));
	}

	@Test
	void chargesWhatWaitsForCreditAndDoesNotKeepMuchOfItForGood() throws Exception {
		try (TestGateway server = TestGateway
			.limited((limits) -> limits.maxBuffered(2 << 20).callTimeout(Duration.ofMillis(500)))) {
			RawClient client = server.connect()
				.send("{mux,1,{subscribe,t,zeros,[1000000],0}}", "{mux,2,{subscribe,t,zeros,[1000000],0}}",
						"{mux,3,{subscribe,t,count,[1],0}}");
			client.expectError("server 503");
			client.expectError("server 504");
			client.send("{mux,3,{more,1}}").expect("{mux,3,{next,1}}", "{mux,3,{done}}");
		}
	}

	@Test
	void keepsLittleForAnIdleConnection() throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient client = server.connect().send("{mux,1,{subscribe,t,never,[],1}}").expect("{mux,1,{next,first}}");
			client.send("{mux,2,{info,cache,[{validation,<<\"" + "x".repeat(500_000) + "\">>}]}}")
				.call("{call,t,zeros,[200000]}");
			await().until(() -> server.buffered() < 32 * 1024);
			client.send("{mux,2," + PING + "}").expectError("protocol 413");
		}
	}

	@Test
	void evictsAConnectionWhoseLoginHasExpired() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxConnections(1))) {
			RawClient expired = server.connect()
				.send("{call,'Auth',auth,[500]}", "{call,t,sleep,[550]}")
				.expect("{reply,ok}", "{reply,550}");
			server.connect().send(PING).expect(PONG);
			expired.expectClosed();
		}
	}

	@Test
	void endsAQuietSubscriptionOfAClientThatHasStoppedSending() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.callTimeout(Duration.ofMillis(300)))) {
			server.connect().send("{mux,1,{subscribe,t,never,[],9}}").expect("{mux,1,{next,first}}").close();
			await().until(() -> server.connections() == 0 && server.cancelled.get() == 1);
		}
	}

	@Test
	void timesOutCastsOfSeriesThatNeverPause() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.callTimeout(Duration.ofMillis(300)))) {
			server.connect().send(Collections.nCopies(50, "{cast,t,count,[2000000000]}").toArray(String[]::new));
			await().until(() -> server.cancelled.get() == 50);
		}
	}

}
