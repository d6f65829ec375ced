package io.bertgateway.rpc.testing;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.limits.Rate;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What each transport must do whose connection carries a whole conversation. */
public abstract class ConnectionContract extends TransportContract {

	@Override
	final boolean isOneShot() {
		return false;
	}

	@Test
	void answersARequestThatArrivesAByteAtATime() throws Exception {
		start();
		RawClient client = connect();
		for (byte next : client.frame("{call,t,echo,[<<\"hello\">>]}")) {
			client.write(new byte[] { next });
			Thread.sleep(1);
		}
		client.expect("{reply,<<\"hello\">>}");
	}

	@Test
	void answersThousandsOfMixedRequestsInOrder() throws Exception {
		start();
		RawClient client = connect();
		Random random = new Random(7);
		client.send(IntStream.range(0, 3000)
			.mapToObj((n) -> "{call,t," + ((random.nextInt(9) == 0) ? "echo" : "slow_echo") + ",[" + n + "]}")
			.toArray(String[]::new));
		for (int n = 0; n < 3000; n++) {
			client.expect("{reply," + n + "}");
		}
	}

	@Test
	void echoesFiveMegabytes() throws Exception {
		start();
		byte[] blob = new byte[5 << 20];
		new Random(5).nextBytes(blob);
		RawClient client = connect();
		client.send(tuple(atom("call"), atom("t"), atom("echo"), list(binary(blob)))).send("{call,t,ping,[]}");
		assertThat(client.receive().asTuple().get(1).asBinary().toByteArray()).isEqualTo(blob);
		client.expect("{reply,pong}");
	}

	@Test
	void goesOnServingAfterEachKindOfError() throws Exception {
		start();
		RawClient client = connect();
		assertThat(client.write(client.frame(bytes(1, 2, 3))).expectError("protocol 2")).contains("131");
		client.write(client.frame(bytes())).expectError("protocol 2");
		for (String packet : List.of("hello", "{}", "{call,<<\"t\">>,ping,[]}", "{call,t,ping,nope}",
				"{call,t,ping,[a|b]}", "{mux,a,{call,t,ping,[]}}", "{subscribe,t,count,[1],1}", "{cancel}")) {
			client.send(packet).expectError("protocol 400");
		}
		assertThat(client.send("{call,'No\\npe',ping,[]}").expectError("server 1"))
			.isEqualTo("No such module 'No\\npe'");
		assertThat(client.send("{call,t,ping,[1]}").expectError("server 2")).isEqualTo("No such function t.ping/1");
		client.send("{cast,t,nope,[]}").expectError("server 2");
		client.send("{call,t,decline,[]}").expectError("server 2");
		client.send("{call,t,fail,[]}")
			.expect("{error,{user,601,<<\"java.lang.IllegalArgumentException\">>,<<\"no\\nway\">>,[]}}");
		client.send("{call,t,overflow,[]}").expect("{error,{user,601,<<\"java.lang.StackOverflowError\">>,<<>>,[]}}");
		client.send("{mux,1,{call,t,overflow,[]}}").expectError("user 601");
		client.send("{call,t,ping,{bert,nil}}").expect("{reply,pong}");
	}

	@Test
	void holdsWhatFollowsALoginUntilItsOutcome() throws Exception {
		start();
		RawClient client = connect();
		client.send("{call,private,nope,[]}").expectError("protocol 401");
		client.send("{call,'Auth',auth,[weak]}", "{call,private,who,[]}")
			.expect("{reply,ok}")
			.expectError("protocol 403");
		client.send("{mux,1,{call,'Auth',auth,[good]}}", "{mux,2,{call,private,who,[]}}", "{call,private,who,[]}")
			.expect("{mux,1,{reply,ok}}", "{mux,2,{reply,ada}}", "{reply,ada}");
		client.send("{call,'Auth',auth,[wrong]}", "{call,private,who,[]}").expectError("protocol 401");
		client.expect("{reply,ada}");
	}

	@Test
	void endsAnIdentityWhenItExpiresAndRenewsItByANewLogin() throws Exception {
		start();
		RawClient client = connect();
		client.send("{call,'Auth',auth,[300]}", "{call,t,sleep,[350]}", "{call,private,who,[]}", "{call,t,who,[]}")
			.expect("{reply,ok}", "{reply,350}");
		assertThat(client.expectError("protocol 401")).contains("expired");
		client.expect("{reply,anonymous}")
			.send("{call,'Auth',auth,[good]}", "{call,private,who,[]}")
			.expect("{reply,ok}", "{reply,ada}");
	}

	@Test
	void cancelsTheCallsOfALostConnection() throws Exception {
		SampleGateway server = start();
		RawClient client = connect().send("{call,t,note,[a]}", "{mux,1,{call,t,gated,[]}}",
				"{mux,2,{call,t,note,[b]}}");
		await().until(() -> server.started.get() == 3);
		client.reset();
		await().until(() -> server.cancelled.get() == 3);
	}

	@Test
	void leaksNothingThroughHundredsOfDisconnects() throws Exception {
		SampleGateway server = start();
		Random random = new Random(11);
		for (int i = 0; i < 200; i++) {
			RawClient client = connect().send("{call,t,zeros,[100000]}", "{mux,1,{subscribe,t,count,[999],99}}",
					"{call,t,gated,[]}");
			byte[] frame = client.frame(new byte[3000]);
			client.write(Arrays.copyOf(frame, random.nextInt(frame.length))).reset();
		}
		await().until(() -> server.connections() == 0 && server.buffered() == 0);
		assertThat(server.cancelled.get()).isGreaterThanOrEqualTo(server.started.get());
	}

	@Test
	void givesUpOnAnUnfinishedMessageButNotOnAnIdleConnection() throws Exception {
		start((limits) -> limits.messageTimeout(Duration.ofMillis(300)));
		RawClient idle = connect();
		RawClient client = connect();
		assertThat(client.write(Arrays.copyOf(client.frame(PING), 12)).expectError("protocol 2"))
			.contains("message-timeout");
		client.expectClosed();
		idle.send(PING).expect(PONG);
	}

	@Test
	void timesACallOutAndCancelsIt() throws Exception {
		SampleGateway server = start((limits) -> limits.callTimeout(Duration.ofMillis(400)));
		RawClient client = connect().send("{mux,9,{subscribe,t,never,[],5}}").expect("{mux,9,{next,first}}");
		assertThat(client.send("{call,t,sleep,[600000]}", "{call,t,sleep,[1]}").expectError("server 504"))
			.contains("bert.gateway.limits.call-timeout");
		client.expect("{reply,1}")
			.send("{cast,t,note,[a]}", "{mux,1,{call,t,gated,[]}}")
			.expect("{noreply}")
			.expectError("server 504");
		await().until(() -> server.cancelled.get() == 3);
	}

	@Test
	void refusesLargeMessagesAndServesSmallOnesWhenTheBudgetIsUsedUp() throws Exception {
		start((limits) -> limits.maxBuffered(2 << 20));
		RawClient client = connect();
		assertThat(client.write(client.frame(new byte[3 << 20])).expectError("server 503"))
			.contains("bert.gateway.limits.max-buffered");
		client.send(tuple(atom("call"), atom("t"), atom("echo"), list(Collections.nCopies(100_000, tuple()))))
			.expectError("server 503");
		client.send("{call,t,zeros,[3000000]}").expectError("server 503");
		client.send("{call,t,count,[1000000]}").expectError("server 503");
		client.send(PING).expect(PONG);
	}

	@Test
	void holdsLittleForAClientThatNeverReadsAndThenDropsIt() throws Exception {
		SampleGateway server = start((limits) -> limits.messageTimeout(Duration.ofSeconds(1)));
		connect().send(Collections.nCopies(500, "{call,t,zeros,[1000000]}").toArray(String[]::new));
		await().pollInterval(Duration.ofMillis(5)).until(() -> server.buffered() > 200_000);
		AtomicLong peak = new AtomicLong();
		await().pollInterval(Duration.ofMillis(5))
			.until(() -> peak.accumulateAndGet(server.buffered(), Math::max) >= 0 && server.connections() == 0);
		assertThat(peak.get()).isLessThan(4 << 20);
	}

	@Test
	void closesAndThrottlesWhenLoginsKeepFailing() throws Exception {
		start((limits) -> limits.maxLoginFailures(2).loginFailureRate(new Rate(3, Duration.ofHours(1))));
		RawClient first = connect().send("{call,'Auth',auth,[a]}", "{call,'Auth',auth,[b]}",
				"{call,'Auth',auth,[good]}");
		first.expectError("protocol 401");
		first.expectError("protocol 401");
		first.expectClosed();
		RawClient second = connect()
			.send("{call,'Auth',auth,[good]}", "{call,'Auth',auth,[c]}", "{call,'Auth',auth,[good]}")
			.expect("{reply,ok}");
		second.expectError("protocol 401");
		assertThat(second.expectError("protocol 429")).contains("login-failure-rate");
	}

	@Test
	void runsWrappedRequestsSideBySide() throws Exception {
		SampleGateway server = start((limits) -> limits.maxInFlight(4).callTimeout(Duration.ofSeconds(20)));
		RawClient client = connect().send("{call,t,gated,[]}", "{mux,-1,{call,t,note,[a]}}", "{mux,2,{call,t,ping,[]}}",
				"{mux,2,{cast,t,ping,[]}}");
		client.expect("{mux,2,{reply,pong}}", "{mux,2,{noreply}}");
		assertThat(client.send("{mux,-1,{call,t,ping,[]}}").expectError("protocol 400")).contains("still in use");
		assertThat(client.call("{mux,3,nonsense}").asTuple().get(1)).isEqualTo(integer(3));
		server.gate.complete(null);
		assertThat(List.of(client.receive(), client.receive())).containsExactlyInAnyOrder(erl("{reply,ok}"),
				erl("{mux,-1,{reply,ok}}"));
	}

	@Test
	void sendsNoMoreThanTheCredit() throws Exception {
		start((limits) -> limits.maxInFlight(4).callTimeout(Duration.ofSeconds(20)));
		RawClient client = connect().send("{mux,1,{subscribe,t,count,[5],0}}", "{call,t,sleep,[30]}")
			.expect("{reply,30}");
		client.send("{mux,1,{more,2}}")
			.expect("{mux,1,{next,1}}", "{mux,1,{next,2}}")
			.send("{call,t,sleep,[30]}")
			.expect("{reply,30}");
		client.send("{mux,1,{more,3}}")
			.expect("{mux,1,{next,3}}", "{mux,1,{next,4}}", "{mux,1,{next,5}}", "{mux,1,{done}}");
		client.send("{mux,1,{more,1}}", "{mux,1,{cancel}}", "{mux,1,{subscribe,t,ping,[],1}}")
			.expect("{mux,1,{next,pong}}", "{mux,1,{done}}");
	}

	@Test
	void readsCancelsAtTheInFlightLimit() throws Exception {
		SampleGateway server = start((limits) -> limits.maxInFlight(4).callTimeout(Duration.ofSeconds(20)));
		RawClient client = connect().send("{mux,1,{subscribe,t,never,[],1}}").expect("{mux,1,{next,first}}");
		client.send("{mux,2,{call,t,gated,[]}}", "{mux,3,{call,t,gated,[]}}", "{mux,4,{call,t,gated,[]}}",
				"{mux,5,{call,t,ping,[]}}");
		assertThat(client.expectError("protocol 429")).contains("bert.gateway.limits.max-in-flight");
		client.send("{mux,1,{cancel}}", "{mux,2,{cancel}}", "{mux,2,{call,t,ping,[]}}").expect("{mux,2,{reply,pong}}");
		assertThat(server.cancelled).hasValue(2);
	}

	@Test
	void endsASubscriptionWhenItsIdentityExpires() throws Exception {
		SampleGateway server = start((limits) -> limits.maxInFlight(4).callTimeout(Duration.ofSeconds(20)));
		RawClient client = connect().send("{call,'Auth',auth,[800]}", "{mux,1,{subscribe,private,never,[],9}}")
			.expect("{reply,ok}", "{mux,1,{next,first}}");
		assertThat(client.expectError("protocol 401")).contains("expired");
		assertThat(server.cancelled).hasValue(1);
	}

	@Test
	void wrapsTheErrorOfAWrappedRequestThatIsPastALimit() throws Exception {
		start((limits) -> limits.message(Limits.builder().maxMessageSize(1000).maxDepth(6).build()));
		RawClient client = connect();
		for (String argument : List.of("<<\"" + "x".repeat(100_000) + "\">>", "[[[[[[[a]]]]]]]")) {
			for (String id : List.of("7", "-70000", "170141183460469231731687303715884105727")) {
				Term answer = client.call("{mux," + id + ",{call,t,echo,[" + argument + "]}}");
				assertThat(answer.asTuple().get(1)).isEqualTo(erl(id));
				assertThat(RawClient.errorOf(answer)).isEqualTo("protocol 413");
			}
		}
		client.send(PING).expect(PONG);
	}

	@Test
	void holdsAPrincipalToARateOfItsOwn() throws Exception {
		start((limits) -> limits.rate(new Rate(2, Duration.ofHours(1))));
		RawClient known = connect().send("{call,'Auth',auth,[good]}").expect("{reply,ok}");
		connect().send(PING, PING).expect(PONG).expectError("protocol 429");
		known.send(PING, PING, PING).expect(PONG, PONG).expectError("protocol 429");
	}

}
