package io.bertgateway.rpc.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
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

	@Test
	void conversesWithoutASocket() {
		Flux<Term> packets = Flux.just(erl("{call,private,who,[]}"), erl("{call,t,count,[2]}"));
		assertThat(this.server.gateway
			.converse(Identity.of(() -> "eve", List.of("MODULE_private")), Dialect.ERLANG, packets)
			.collectList()
			.block()).containsExactly(erl("{reply,eve}"), erl("{reply,[1,2]}"));
	}

}
