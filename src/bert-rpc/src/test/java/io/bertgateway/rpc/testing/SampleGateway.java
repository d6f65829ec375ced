package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * A gateway whose modules, {@code t} and the closed {@code private}, have small
 * functions.
 */
public class SampleGateway implements AutoCloseable {

	public final Queue<Term> notes = new ConcurrentLinkedQueue<>();

	public final AtomicInteger started = new AtomicInteger();

	public final AtomicInteger cancelled = new AtomicInteger();

	public final CompletableFuture<Void> gate = new CompletableFuture<>();

	public final Gateway gateway;

	private final Map<String, RpcFunction> functions = new HashMap<>();

	private final List<RawClient> clients = new ArrayList<>();

	public SampleGateway(UnaryOperator<Gateway.Builder> settings) {
		defineValues();
		defineSeries();
		RpcModule module = (name, arity) -> this.functions.get(name + "/" + arity);
		this.gateway = settings
			.apply(Gateway.builder()
				.module("t", module)
				.module("private", module)
				.publicModules("t")
				.authenticator(SampleGateway::login))
			.build();
	}

	/**
	 * Takes {@code good}, {@code weak}, and a number of milliseconds for a login that
	 * expires.
	 */
	private static Mono<Identity> login(Term token, Identity current, InetSocketAddress address) {
		Identity granted = Identity.of(() -> "ada", List.of("MODULE_private"));
		if (token instanceof IntegerTerm millis) {
			return Mono.just(granted.withExpiresAt(Instant.now().plusMillis(millis.longValue())));
		}
		if (token.isAtom("broken")) {
			throw new IllegalStateException("the token is broken");
		}
		return token.isAtom("good") ? Mono.just(granted).delayElement(Duration.ofMillis(20))
				: Mono.justOrEmpty(token.isAtom("weak") ? Identity.of(() -> "bob", List.of()) : null);
	}

	private void defineValues() {
		this.functions.put("ping/0", (call) -> value(atom("pong")));
		this.functions.put("echo/1", (call) -> value(call.arguments().get(0)));
		this.functions.put("who/0", (call) -> value(atom(call.identity().name())));
		this.functions.put("where/0", (call) -> value(atom(call.remoteAddress().getAddress().getHostAddress())));
		this.functions.put("low/0", (call) -> value(atom(String.valueOf(call.lowPriority()))));
		this.functions.put("zeros/1", (call) -> value(binary(new byte[number(call)])));
		this.functions.put("fail/0", (call) -> Mono.error(new IllegalArgumentException("no\nway")));
		this.functions.put("decline/0", (call) -> Mono.empty());
		this.functions.put("gated/0", (call) -> {
			this.started.incrementAndGet();
			return Mono.fromFuture(this.gate, true).then(value(atom("ok"))).doOnCancel(this.cancelled::incrementAndGet);
		});
		this.functions.put("fresh/1", (call) -> Mono
			.just(new BertResult.Value(call.arguments().get(0), new CachePolicy(true, Duration.ofSeconds(60)))));
		this.functions.put("checked/1",
				(call) -> Mono.just(new BertResult.Value(call.arguments().get(0), new CachePolicy(false, null))));
		this.functions.put("overflow/0", blocking((call) -> {
			throw new StackOverflowError();
		}));
		this.functions.put("slow_echo/1", blocking((call) -> value(call.arguments().get(0))));
		this.functions.put("sleep/1", blocking((call) -> {
			try {
				Thread.sleep(number(call));
				return value(call.arguments().get(0));
			}
			catch (InterruptedException ex) {
				this.cancelled.incrementAndGet();
				throw ex;
			}
		}));
		this.functions.put("note/1", blocking((call) -> {
			this.started.incrementAndGet();
			try {
				this.gate.get();
			}
			catch (InterruptedException ex) {
				this.cancelled.incrementAndGet();
				throw ex;
			}
			this.notes.add(call.arguments().get(0));
			return value(atom("ok"));
		}));
	}

	private void defineSeries() {
		this.functions.put("count/1", (call) -> items(Flux.range(1, number(call)).map((n) -> integer(n))));
		this.functions.put("never/0", (call) -> items(Flux.<Term>never().startWith(atom("first"))));
		this.functions.put("breaks/0", (call) -> items(
				Flux.<Term>just(integer(1)).concatWith(Mono.error(new IllegalStateException("broke")))));
		this.functions.put("download/1", (call) -> bytes(
				Flux.range(0, number(call)).map((n) -> ByteBuffer.wrap(new byte[] { n.byteValue(), 7 }))));
		this.functions.put("broken_download/1",
				(call) -> bytes(Flux.range(0, number(call))
					.map((n) -> ByteBuffer.allocate(1))
					.concatWith(Mono.error(new IOException("disk")))));
		this.functions.put("gated_download/0", (call) -> bytes(
				Flux.just(ByteBuffer.allocate(1)).concatWith(Mono.fromFuture(this.gate, true).cast(ByteBuffer.class))));
		this.functions.put("upload/0",
				reading((call) -> call.input()
					.reduce(0L, (size, piece) -> size + piece.remaining())
					.doOnNext((size) -> this.notes.add(integer(size)))
					.flatMap((size) -> value(integer(size)))));
		this.functions.put("mirror/0", reading((call) -> bytes(call.input())));
	}

	private static int number(BertCall call) {
		return call.arguments().get(0).asInteger().intValue();
	}

	public static Mono<BertResult> value(Term term) {
		return Mono.just(BertResult.of(term));
	}

	private Mono<BertResult> items(Flux<Term> terms) {
		return Mono.just(new BertResult.Items(terms.doOnCancel(this.cancelled::incrementAndGet)));
	}

	private static Mono<BertResult> bytes(Flux<ByteBuffer> chunks) {
		return Mono.just(new BertResult.Bytes(chunks));
	}

	private static RpcFunction blocking(RpcFunction body) {
		return new Marked(body, true, false);
	}

	private static RpcFunction reading(RpcFunction body) {
		return new Marked(body, false, true);
	}

	public <T extends RawClient> T keep(T client) {
		this.clients.add(client);
		return client;
	}

	public long buffered() {
		return this.gateway.statistics().bufferedBytes();
	}

	public int connections() {
		return this.gateway.statistics().connections();
	}

	/**
	 * Whatever a test has done, nothing may stay in the budget once its clients are gone.
	 */
	@Override
	public void close() throws IOException {
		for (RawClient client : this.clients) {
			client.close();
		}
		this.gate.complete(null);
		this.gateway.drain(Duration.ofMillis(200)).block();
		await().pollDelay(Duration.ZERO).untilAsserted(() -> assertThat(buffered()).as("buffered bytes").isZero());
		this.gateway.close();
	}

	public record Marked(RpcFunction body, boolean blocking, boolean readsStream) implements RpcFunction {

		@Override
		public Mono<BertResult> invoke(BertCall call) throws Exception {
			return this.body.invoke(call);
		}

	}

}
