package io.bertgateway.rpc.server;

import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

import io.bertgateway.core.Limits;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.server.TestGateway.Transport;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

/** Each limit, with a refusal that names its property. */
class LimitsTests {

	private static final String PING = "{call,t,ping,[]}";

	private static final String PONG = "{reply,pong}";

	private static final Limits SMALL = Limits.builder()
		.maxMessageSize(1000)
		.maxDepth(6)
		.maxTerms(50)
		.maxIntegerSize(9)
		.build();

	static Stream<Arguments> pastAMessageLimit() {
		return Stream.of(Arguments.of("{call,t,echo,[<<\"" + "x".repeat(1000) + "\">>]}", "max-message-size"),
				Arguments.of("{call,t,zeros,[1000]}", "max-message-size"),
				Arguments.of("{call,t,echo,[[[[[[[a]]]]]]]}", "max-depth"),
				Arguments.of("{call,t,echo,[[" + "a,".repeat(50) + "a]]}", "max-terms"),
				Arguments.of("{call,t,count,[1000000000]}", "max-terms"),
				Arguments.of("{call,t,echo,[" + "9".repeat(30) + "]}", "max-integer-size"));
	}

	@ParameterizedTest
	@MethodSource("pastAMessageLimit")
	void refusesAMessagePastALimitOnEveryTransport(String request, String limit) throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.message(SMALL))) {
			for (Transport transport : Transport.values()) {
				RawClient client = server.connect(transport).send(request, PING);
				assertThat(client.expectError("protocol 413")).contains("bert.gateway.limits." + limit);
				client.expect(PONG);
			}
			HttpResponse<byte[]> response = RawHttp.post(server.webPort(), RawClient.encode(erl(request)));
			assertThat(response.statusCode()).isEqualTo(413);
			assertThat(RawClient.detailOf(RawClient.decode(response.body()))).contains(limit);
		}
	}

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

	@ParameterizedTest
	@EnumSource
	void givesUpOnAnUnfinishedMessageButNotOnAnIdleConnection(Transport transport) throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.messageTimeout(Duration.ofMillis(300)))) {
			RawClient idle = server.connect(transport);
			RawClient client = server.connect(transport);
			assertThat(client.write(Arrays.copyOf(client.frame(PING), 12)).expectError("protocol 2"))
				.contains("message-timeout");
			client.expectClosed();
			idle.send(PING).expect(PONG);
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

	@ParameterizedTest
	@EnumSource
	void timesACallOutAndCancelsIt(Transport transport) throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.callTimeout(Duration.ofMillis(400)))) {
			RawClient client = server.connect(transport)
				.send("{mux,9,{subscribe,t,never,[],5}}")
				.expect("{mux,9,{next,first}}");
			assertThat(client.send("{call,t,sleep,[600000]}", "{call,t,sleep,[1]}").expectError("server 504"))
				.contains("bert.gateway.limits.call-timeout");
			client.expect("{reply,1}")
				.send("{cast,t,note,[a]}", "{mux,1,{call,t,gated,[]}}")
				.expect("{noreply}")
				.expectError("server 504");
			await().until(() -> server.cancelled.get() == 3);
			assertThat(RawHttp.post(server.webPort(), RawClient.encode(erl("{call,t,never,[]}"))).statusCode())
				.isEqualTo(504);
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
	void boundsTheCastsOfAllConnections() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxCasts(2))) {
			server.connect().send("{cast,t,gated,[]}", "{cast,t,gated,[]}").expect("{noreply}", "{noreply}");
			assertThat(server.connect().send("{cast,t,gated,[]}").expectError("server 503")).contains("max-casts");
		}
	}

	@ParameterizedTest
	@EnumSource
	void refusesLargeMessagesAndServesSmallOnesWhenTheBudgetIsUsedUp(Transport transport) throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxBuffered(2 << 20))) {
			RawClient client = server.connect(transport);
			assertThat(client.write(client.frame(new byte[3 << 20])).expectError("server 503"))
				.contains("bert.gateway.limits.max-buffered");
			client.send(tuple(atom("call"), atom("t"), atom("echo"), list(Collections.nCopies(100_000, tuple()))))
				.expectError("server 503");
			client.send("{call,t,zeros,[3000000]}").expectError("server 503");
			client.send("{call,t,count,[1000000]}").expectError("server 503");
			client.send(PING).expect(PONG);
		}
	}

	@ParameterizedTest
	@EnumSource
	void holdsLittleForAClientThatNeverReadsAndThenDropsIt(Transport transport) throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.messageTimeout(Duration.ofSeconds(1)))) {
			server.connect(transport).send(Collections.nCopies(500, "{call,t,zeros,[1000000]}").toArray(String[]::new));
			await().pollInterval(Duration.ofMillis(5)).until(() -> server.buffered() > 200_000);
			AtomicLong peak = new AtomicLong();
			await().pollInterval(Duration.ofMillis(5))
				.until(() -> peak.accumulateAndGet(server.buffered(), Math::max) >= 0 && server.connections() == 0);
			assertThat(peak.get()).isLessThan(4 << 20);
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
	void holdsEachAddressAndEachPrincipalToTheRate() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.rate(new Rate(3, Duration.ofHours(1))))) {
			RawClient known = server.connect().send("{call,'Auth',auth,[good]}").expect("{reply,ok}");
			server.connect().send(PING, "{cast,t,ping,[]}").expect(PONG, "{noreply}");
			assertThat(server.connect().send(PING).expectError("protocol 429")).contains("bert.gateway.limits.rate");
			known.send(PING, PING, PING, PING).expect(PONG, PONG, PONG).expectError("protocol 429");
		}
	}

	@ParameterizedTest
	@EnumSource
	void closesAndThrottlesWhenLoginsKeepFailing(Transport transport) throws Exception {
		try (TestGateway server = TestGateway
			.limited((limits) -> limits.maxLoginFailures(2).loginFailureRate(new Rate(3, Duration.ofHours(1))))) {
			RawClient first = server.connect(transport)
				.send("{call,'Auth',auth,[a]}", "{call,'Auth',auth,[b]}", "{call,'Auth',auth,[good]}");
			first.expectError("protocol 401");
			first.expectError("protocol 401");
			first.expectClosed();
			RawClient second = server.connect(transport)
				.send("{call,'Auth',auth,[good]}", "{call,'Auth',auth,[c]}", "{call,'Auth',auth,[good]}")
				.expect("{reply,ok}");
			second.expectError("protocol 401");
			assertThat(second.expectError("protocol 429")).contains("login-failure-rate");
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
