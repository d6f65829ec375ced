package io.bertgateway.rpc.node;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.NodeListener;
import io.bertgateway.rpc.testing.ErlangNode;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * A gateway that is a node on loopback. {@code Calc} is public, the cookie opens
 * {@code Vault}, and nothing opens {@code Admin}.
 */
final class GatewayNode implements AutoCloseable {

	final Queue<Term> notes = new ConcurrentLinkedQueue<>();

	final AtomicInteger started = new AtomicInteger();

	final AtomicInteger cancelled = new AtomicInteger();

	final CompletableFuture<Void> gate = new CompletableFuture<>();

	final Gateway gateway;

	final NodeListener listener;

	GatewayNode(String name, int epmdPort) {
		this(name, epmdPort, UnaryOperator.identity(), UnaryOperator.identity());
	}

	GatewayNode(String name, int epmdPort, UnaryOperator<GatewayLimits.Builder> limits,
			UnaryOperator<NodeListener.Builder> settings) {
		Map<String, RpcFunction> functions = functions();
		RpcModule module = (function, arity) -> functions.get(function + "/" + arity);
		this.gateway = Gateway.builder()
			.module("Calc", module)
			.module("Vault", module)
			.module("Admin", module)
			.module("Twin", module)
			.module("Elixir.Twin", module)
			.publicModules("Calc", "Twin", "Elixir.Twin")
			.limits(limits.apply(GatewayLimits.builder()).build())
			.build();
		try {
			this.listener = settings
				.apply(this.gateway.node(name)
					.cookie(ErlangNode.COOKIE)
					.identity((node) -> Identity.of(() -> node, List.of("MODULE_Vault")))
					.address(InetAddress.getLoopbackAddress())
					.epmdPort(epmdPort))
				.build()
				.start();
		}
		catch (RuntimeException ex) {
			this.gateway.close();
			throw ex;
		}
	}

	private Map<String, RpcFunction> functions() {
		return Map.of("sum/2",
				(call) -> value(integer(call.arguments().stream().mapToLong((n) -> n.asInteger().longValue()).sum())),
				"echo/1", (call) -> value(call.arguments().get(0)), "who/0",
				(call) -> value(Term.tuple(atom(call.module()), atom(call.identity().name()))), "zeros/1",
				(call) -> value(binary(new byte[call.arguments().get(0).asInteger().intValue()])), "fail/0",
				(call) -> Mono.error(new IllegalStateException("out of stock")), "point/0",
				(call) -> value(new RecordTerm(atom("shapes"), atom("point"), 1, Term.mapOf(atom("x"), integer(1)))),
				"count/0", (call) -> Mono.just(new BertResult.Items(Flux.range(1, 3).map(Term::integer))), "note/1",
				(call) -> Mono.fromRunnable(() -> this.notes.add(call.arguments().get(0))).then(value(atom("ok"))),
				"gated/0", (call) -> {
					this.started.incrementAndGet();
					return Mono.fromFuture(this.gate, true)
						.then(value(atom("ok")))
						.doOnCancel(this.cancelled::incrementAndGet);
				});
	}

	private static Mono<BertResult> value(Term term) {
		return Mono.just(BertResult.of(term));
	}

	/** Returns Erlang code in which {@code G} is this node. */
	String in(String code) {
		return "G = " + atom(this.listener.name()) + ", " + code;
	}

	/**
	 * Also holds that the gateway has met no fault of its own, and has leaked nothing.
	 */
	@Override
	public void close() {
		Dispatcher dispatcher = GatewayInternals.of(this.gateway).conversations().dispatcher();
		this.gateway.close();
		assertThat(dispatcher.log().connectionFailures()).isZero();
		await().untilAsserted(() -> assertThat(dispatcher.budget().used()).isZero());
	}

}
