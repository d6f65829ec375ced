package io.bertgateway.rpc.upstream;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.client.BertTimeoutException;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.Started;
import io.bertgateway.rpc.worker.WorkerPool;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** A gateway with a small budget, in front of peers that freeze or answer at length. */
class OverloadedPeerTests {

	private static final int MB = 1 << 20;

	private static final int BUDGET = 32 * MB;

	private static final Term MEGABYTE = binary(new byte[MB]);

	private static final Duration WAIT = Duration.ofSeconds(60);

	@AutoClose
	private static final Started peers = new Started();

	private static ErlangProcess server;

	private static ErlangProcess node;

	@AutoClose
	private final Started started = new Started();

	private Gateway gateway;

	private BertClient callers;

	@BeforeAll
	static void start() {
		server = peers.keep(ErlangProcess.server("multiplexing", 0));
		node = peers.keep(peers.keep(ErlangProcess.epmd()).erlangNode("busy@localhost", "biscuit"));
	}

	private BertClient clientOf(String kind, Duration callTimeout) {
		BertClient.Builder client = kind.equals("node")
				? BertClient.builder().address("erlang://busy@localhost:" + node.port()).cookie("biscuit")
				: BertClient.builder().address(server.address()).multiplex(kind.equals("multiplexed"));
		return this.started.keep(
				client.dialect(Dialect.ERLANG).callTimeout(callTimeout).connectTimeout(Duration.ofSeconds(2)).build());
	}

	private static RpcModule forwarding(BertClient client, String module) {
		return RemoteModule.builder(client, module)
			.functions(FunctionList.of(List.of("copy", "byte_size", "size")))
			.build();
	}

	private void serve(RpcModule far, Duration callTimeout) {
		RpcModule local = (name,
				arity) -> (call) -> Mono.just(BertResult.of(integer(call.arguments().get(0).asBinary().size())));
		this.gateway = this.started.keep(Gateway.builder()
			.module("far", far)
			.module("local", local)
			.publicModules("far", "local")
			.limits(GatewayLimits.builder().maxBuffered(BUDGET).callTimeout(callTimeout).build())
			.build());
		int port = this.gateway.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
		this.callers = this.started
			.keep(BertClient.builder().address("127.0.0.1:" + port).maxConnections(64).callTimeout(WAIT).build());
	}

	private Mono<String> outcomeOf(String module, String function, Term... arguments) {
		return this.callers.call(module, function, arguments)
			.thenReturn("reply")
			.onErrorResume(BertRpcException.class, (ex) -> Mono
				.just((ex instanceof BertConnectionException) ? ex.toString() : ex.type() + " " + ex.code()));
	}

	private long buffered() {
		return this.gateway.statistics().bufferedBytes();
	}

	private static boolean isUp(BertClient client) {
		return client.check().block(WAIT).get(0).isUp();
	}

	private static ConditionFactory eventually() {
		return await().pollInterval(Duration.ofMillis(10)).atMost(WAIT);
	}

	@ParameterizedTest
	@ValueSource(strings = { "node", "multiplexed", "plain" })
	void aFrozenPeerHoldsOnlyItsShare(String kind) {
		serve(forwarding(clientOf(kind, WAIT), kind.equals("node") ? "erlang" : "calc"), WAIT);
		List<CompletableFuture<String>> flood = new ArrayList<>();
		whileFrozen(kind, () -> {
			for (int i = 0; i < 40; i++) {
				flood.add(outcomeOf("far", (i % 2 == 0) ? "byte_size" : "size", MEGABYTE).toFuture());
			}
			// Each call holds at least its megabyte, so no more than this may be kept
			// waiting.
			eventually().until(() -> flood.stream().filter((call) -> !call.isDone()).count() <= BUDGET / MB / 2);
			eventually().until(() -> buffered() <= BUDGET / 4 * 3);
			assertThat(outcomeOf("local", "size", binary(new byte[2 * MB])).block(WAIT)).isEqualTo("reply");
		});
		assertThat(flood).map(CompletableFuture::join).containsOnly("reply", "server 503");
		eventually().until(() -> buffered() == 0);
	}

	@ParameterizedTest
	@ValueSource(strings = { "node", "multiplexed", "plain" })
	void aFrozenPeerShowsAsDownAndItsRequestsAreLetGo(String kind) {
		BertClient client = clientOf(kind, Duration.ofSeconds(1));
		serve(forwarding(client, kind.equals("node") ? "erlang" : "calc"), WAIT);
		whileFrozen(kind, () -> {
			assertThat(Flux.range(0, 10).flatMap((i) -> outcomeOf("far", "size", MEGABYTE)).collectList().block(WAIT))
				.contains("server 504")
				.doesNotContain("reply");
			eventually().until(() -> !isUp(client));
			eventually().until(() -> buffered() == 0);
		});
		eventually().until(() -> isUp(client));
		awaitReply();
	}

	private void whileFrozen(String kind, Runnable test) {
		ErlangProcess peer = kind.equals("node") ? node : server;
		awaitReply();
		peer.freeze();
		try {
			test.run();
		}
		finally {
			peer.thaw();
		}
	}

	private void awaitReply() {
		eventually().until(() -> outcomeOf("far", "size", MEGABYTE).block(WAIT).equals("reply"));
		eventually().until(() -> buffered() == 0);
	}

	@Test
	void aSlowFunctionIsNotTakenForAFrozenServer() {
		BertClient client = clientOf("plain", WAIT);
		assertThatExceptionOfType(BertTimeoutException.class).isThrownBy(() -> client.blocking()
			.call(BertRequest.of("calc", "sleep", integer(30_000), atom("late")).timeout(Duration.ofMillis(500))));
		eventually().until(() -> client.status().get(0).connections() == 0);
		assertThat(isUp(client)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "node", "multiplexed", "plain", "worker" })
	void largeAnswersTakeTurnsWithinTheBudget(String kind) {
		serve(kind.equals("worker") ? this.started.keep(
				WorkerPool.builder("w", Peer.RUBY.require() + " '" + Peer.script("worker.rb") + "'").workers(2).start())
				: forwarding(clientOf(kind, WAIT), kind.equals("node") ? "binary" : "calc"), WAIT);
		Term kilobyte = binary(new byte[1024]);
		List<String> outcomes = Flux.range(0, 24)
			.flatMap((i) -> outcomeOf("far", "copy", kilobyte, integer(3 * 1024)))
			.collectList()
			.block(WAIT);
		assertThat(outcomes).contains("reply").isSubsetOf("reply", "server 503");
		long shortages = this.gateway.statistics().shortages().get("max-buffered");
		assertThat(outcomeOf("far", "copy", kilobyte, integer(12 * 1024)).block(WAIT)).isEqualTo("server 503");
		assertThat(this.gateway.statistics().shortages()).containsEntry("max-buffered", shortages + 1);
		eventually().until(() -> buffered() == 0);
		assertThat(outcomeOf("far", "copy", kilobyte, integer(3 * 1024)).block(WAIT)).isEqualTo("reply");
	}

}
