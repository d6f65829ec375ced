package io.bertgateway.rpc.server;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.rpc.testing.SampleGateway;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What runs on by itself ends with its identity, or with the gateway, and says so. */
class EndOfWorkTests {

	@Test
	void endsAResponseStreamWhenItsTokenExpires() throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient client = server.connect()
				.send("{call,'Auth',auth,[1500]}", "{call,private,gated_download,[]}")
				.expect("{reply,ok}", "{info,stream,[]}", "{reply,[]}");
			assertThat(client.receiveBytes()).hasSize(1);
			client.expectClosed();
		}
	}

	@Test
	void endsARequestStreamWhenItsTokenExpires() throws Exception {
		CompletableFuture<Throwable> failure = new CompletableFuture<>();
		RpcFunction reader = new SampleGateway.Marked((call) -> call.input()
			.doOnCancel(() -> failure.complete(null))
			.doOnError(failure::complete)
			.then(Mono.never()), false, true);
		try (TestGateway server = new TestGateway((builder) -> builder.module("private", (name, arity) -> reader))) {
			RawClient client = server.connect()
				.send("{call,'Auth',auth,[1500]}", "{info,stream,[]}", "{call,private,read,[]}")
				.expect("{reply,ok}");
			client.write(client.frame(new byte[10]));
			failure.get(20, TimeUnit.SECONDS);
			assertThat(client.write(client.frame(new byte[0])).expectError("protocol 401")).contains("expired");
		}
	}

	@Test
	void endsTheIdentityOfAWebSocketWithItsSession() throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient client = server.keep(new RawWebSocket(server.webPort(), false, NettyRoutes.SESSION + ": 1"))
				.send("{mux,1,{subscribe,private,never,[],5}}")
				.expect("{mux,1,{next,first}}");
			server.sessionEnd.tryEmitEmpty();
			client.expectError("protocol 401");
			client.send("{call,private,who,[]}").expectError("protocol 401");
			client.send("{call,t,who,[]}").expect("{reply,anonymous}");
		}
	}

	@Test
	void logsCountsAndReportsTheCastsThatAShutdownCutsOff() throws Exception {
		try (GatewayLog log = new GatewayLog(); TestGateway listener = new TestGateway()) {
			listener.gate.complete(null);
			String service = "127.0.0.1:" + listener.tcp.port();
			String callback = "{info,callback,[{service,<<\"" + service + "\">>},{mfa,t,note,[]}]}";
			try (TestGateway server = new TestGateway((builder) -> builder.allowedCallbacks(service + "/t:note"))) {
				RawClient client = server.connect().send(callback, "{cast,t,ping,[]}").expect("{noreply}");
				await().until(() -> listener.notes.remove(erl("pong")));
				client.send("{cast,t,note,[a]}", "{cast,t,note,[b]}", callback, "{cast,t,gated,[]}")
					.expect("{noreply}", "{noreply}", "{noreply}");
				server.gateway.drain(Duration.ofMillis(50)).block();
				assertThat(server.gateway.statistics().cutOffCasts()).isEqualTo(3);
				assertThat(log.awaitMessageWith("cut off")).endsWith("3. t.note/1: 2, t.gated/0: 1");
				await().until(() -> !listener.notes.isEmpty());
				assertThat(RawClient.errorOf(listener.notes.remove())).isEqualTo("server 503");
			}
		}
	}

}
