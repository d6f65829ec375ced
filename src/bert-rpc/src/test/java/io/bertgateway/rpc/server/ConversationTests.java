package io.bertgateway.rpc.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.TestGateway.Transport;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Plain requests: their order, their errors, and logins. */
class ConversationTests {

	private final TestGateway server = new TestGateway();

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@ParameterizedTest
	@EnumSource
	void answersARequestThatArrivesAByteAtATime(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport);
		for (byte next : client.frame("{call,t,echo,[<<\"hello\">>]}")) {
			client.write(new byte[] { next });
			Thread.sleep(1);
		}
		client.expect("{reply,<<\"hello\">>}");
	}

	@ParameterizedTest
	@EnumSource
	void answersThousandsOfMixedRequestsInOrder(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport);
		Random random = new Random(7);
		client.send(IntStream.range(0, 3000)
			.mapToObj((n) -> "{call,t," + ((random.nextInt(9) == 0) ? "echo" : "slow_echo") + ",[" + n + "]}")
			.toArray(String[]::new));
		for (int n = 0; n < 3000; n++) {
			client.expect("{reply," + n + "}");
		}
	}

	@Test
	void doesNotHoldAnAnswerBackForTheNextCall() throws Exception {
		this.server.connect().send("{call,t,sleep,[0]}", "{call,t,sleep,[600000]}").expect("{reply,0}");
	}

	@Test
	void answersAClientThatHasStoppedSending() throws Exception {
		RawClient client = this.server.connect()
			.send("{call,t,sleep,[50]}", "{mux,1,{call,t,sleep,[300]}}", "{call,t,ping,[]}");
		client.socket.shutdownOutput();
		assertThat(List.of(client.receive(), client.receive(), client.receive()))
			.containsExactlyInAnyOrder(erl("{reply,50}"), erl("{reply,pong}"), erl("{mux,1,{reply,300}}"));
		client.expectClosed();
	}

	@Test
	void saysSoWhenTheInputEndsInsideAMessage() throws Exception {
		RawClient client = this.server.connect().send("{call,t,ping,[]}").write(bytes(0, 0, 0, 9, 131));
		client.socket.shutdownOutput();
		assertThat(client.expect("{reply,pong}").expectError("protocol 2")).contains("ends inside");
		client.expectClosed();
	}

	@ParameterizedTest
	@EnumSource
	void echoesFiveMegabytes(Transport transport) throws Exception {
		byte[] blob = new byte[5 << 20];
		new Random(5).nextBytes(blob);
		RawClient client = this.server.connect(transport);
		client.send(tuple(atom("call"), atom("t"), atom("echo"), list(binary(blob)))).send("{call,t,ping,[]}");
		assertThat(client.receive().asTuple().get(1).asBinary().toByteArray()).isEqualTo(blob);
		client.expect("{reply,pong}");
	}

	@ParameterizedTest
	@EnumSource
	void goesOnServingAfterEachKindOfError(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport);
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

	@ParameterizedTest
	@EnumSource
	void holdsWhatFollowsALoginUntilItsOutcome(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport);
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
	void logsInOnlyByACall() throws Exception {
		RawClient client = this.server.connect();
		client.send("{cast,'Auth',auth,[good]}").expectError("protocol 401");
		client.send("{mux,1,{subscribe,'Auth',auth,[good],1}}").expectError("protocol 401");
		client.send("{call,t,who,[]}").expect("{reply,anonymous}");
	}

	@Test
	void keepsAnAuthenticatorsFailureFromTheCaller() throws Exception {
		assertThat(this.server.connect().send("{call,'Auth',auth,[broken]}").expectError("server 503"))
			.contains("log id")
			.doesNotContain("broken");
	}

	@ParameterizedTest
	@EnumSource
	void endsAnIdentityWhenItExpiresAndRenewsItByANewLogin(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport);
		client.send("{call,'Auth',auth,[300]}", "{call,t,sleep,[350]}", "{call,private,who,[]}", "{call,t,who,[]}")
			.expect("{reply,ok}", "{reply,350}");
		assertThat(client.expectError("protocol 401")).contains("expired");
		client.expect("{reply,anonymous}")
			.send("{call,'Auth',auth,[good]}", "{call,private,who,[]}")
			.expect("{reply,ok}", "{reply,ada}");
	}

	@Test
	void answersACastAtOnceAndRunsItPastItsConnection() throws Exception {
		RawClient client = this.server.connect()
			.send("{cast,t,note,[hello]}", "{call,t,ping,[]}")
			.expect("{noreply}", "{reply,pong}");
		client.reset();
		await().until(() -> this.server.connections() == 0);
		this.server.gate.complete(null);
		await().until(() -> this.server.notes.contains(atom("hello")));
	}

	@ParameterizedTest
	@EnumSource
	void cancelsTheCallsOfALostConnection(Transport transport) throws Exception {
		RawClient client = this.server.connect(transport)
			.send("{call,t,note,[a]}", "{mux,1,{call,t,gated,[]}}", "{mux,2,{call,t,note,[b]}}");
		await().until(() -> this.server.started.get() == 3);
		client.reset();
		await().until(() -> this.server.cancelled.get() == 3);
	}

	@Test
	void runsAHundredBlockingCallsAtOnce() throws Exception {
		List<RawClient> clients = new ArrayList<>();
		for (int i = 0; i < 100; i++) {
			clients.add(this.server.connect().send("{call,t,note,[a]}"));
		}
		await().until(() -> this.server.started.get() == 100);
		this.server.gate.complete(null);
		for (RawClient client : clients) {
			client.expect("{reply,ok}");
		}
	}

	@ParameterizedTest
	@EnumSource
	void leaksNothingThroughHundredsOfDisconnects(Transport transport) throws Exception {
		Random random = new Random(11);
		for (int i = 0; i < 200; i++) {
			RawClient client = this.server.connect(transport)
				.send("{call,t,zeros,[100000]}", "{mux,1,{subscribe,t,count,[999],99}}", "{call,t,gated,[]}");
			byte[] frame = client.frame(new byte[3000]);
			client.write(Arrays.copyOf(frame, random.nextInt(frame.length))).reset();
		}
		await().until(() -> this.server.connections() == 0 && this.server.buffered() == 0);
		assertThat(this.server.cancelled.get()).isGreaterThanOrEqualTo(this.server.started.get());
	}

	@Test
	void conversesWithoutASocket() {
		Flux<Term> packets = Flux.just(erl("{call,private,who,[]}"), erl("{call,t,count,[2]}"));
		assertThat(this.server.gateway
			.converse(Identity.of(() -> "eve", List.of("MODULE_private")), Dialect.ERLANG, packets)
			.collectList()
			.block()).containsExactly(erl("{reply,eve}"), erl("{reply,[1,2]}"));
	}

}
