package io.bertgateway.rpc.client;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import javax.net.ssl.SSLHandshakeException;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.handler.ssl.SslContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.test.StepVerifier;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.BertUserException;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.TcpListener;
import io.bertgateway.rpc.testing.EchoLoad;
import io.bertgateway.rpc.testing.LocalhostKey;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** The client against the gateway, over each transport. */
class GatewayServerTests {

	private static final AtomicInteger produced = new AtomicInteger();

	private static final AtomicInteger cancelled = new AtomicInteger();

	private static final Map<String, String> addresses = new HashMap<>();

	private static final List<DisposableServer> webServers = new ArrayList<>();

	private static final Queue<String> headersSeen = new ConcurrentLinkedQueue<>();

	private static Gateway gateway;

	private static SslContext trust;

	private final List<BertClient> clients = new ArrayList<>();

	@BeforeAll
	static void start(@TempDir Path folder) throws Exception {
		LocalhostKey key = LocalhostKey.generateIn(folder);
		SslContext tls = key.server();
		trust = key.client();
		gateway = gateway();
		addresses.put("tcp", "127.0.0.1:" + listener(gateway, 0).build().start().port());
		addresses.put("tls", "localhost:"
				+ listener(gateway, 0).tls(() -> tls.newEngine(ByteBufAllocator.DEFAULT)).build().start().port());
		webServers.add(web().bindNow());
		webServers.add(web().secure((spec) -> spec.sslContext(tls)).bindNow());
		Stream.of("ws", "http").forEach((scheme) -> {
			addresses.put(scheme, "127.0.0.1:" + webServers.get(0).port());
			addresses.put(scheme + "s", "localhost:" + webServers.get(1).port());
		});
	}

	private static Gateway gateway() {
		RpcModule module = (name, arity) -> new RpcFunction() {
			@Override
			public Mono<BertResult> invoke(BertCall call) {
				return function(name, call);
			}

			@Override
			public boolean readsStream() {
				return name.equals("mirror");
			}
		};
		return Gateway.builder()
			.module("t", module)
			.module("private", module)
			.publicModules("t")
			.authenticator((token, current,
					address) -> Mono.justOrEmpty(token.toString().startsWith("<<\"secret")
							? Identity.of(() -> "ada", List.of("MODULE_private")) : null))
			.build();
	}

	private static Mono<BertResult> function(String name, BertCall call) {
		return switch (name) {
			case "echo" -> Mono.just(BertResult.of(call.arguments().get(0)));
			case "dialect" -> Mono.just(BertResult.of(atom(call.dialect().name())));
			case "never" -> Mono.<BertResult>never()
				.doOnSubscribe((started) -> produced.incrementAndGet())
				.doOnCancel(cancelled::incrementAndGet);
			case "fresh" -> Mono.just(new BertResult.Value(integer(produced.incrementAndGet()),
					new CachePolicy(true, Duration.ofMinutes(5))));
			case "checked" -> Mono.just(new BertResult.Value(atom("same"), new CachePolicy(false, null)));
			case "count" -> Mono.just(new BertResult.Items(Flux.range(1, call.arguments().get(0).asInteger().intValue())
				.<Term>map(Term::integer)
				.doOnNext((item) -> produced.incrementAndGet())
				.doOnCancel(cancelled::incrementAndGet)));
			case "breaks" -> Mono.just(new BertResult.Items(
					Flux.<Term>just(integer(1)).concatWith(Mono.error(new IllegalStateException("broke")))));
			case "expires" ->
				Mono.just(new BertResult.Items(Flux.<Term>error(BertRpcException.of(BertError.protocol(401, "Expired")))
					.doOnSubscribe((started) -> produced.incrementAndGet())));
			case "mirror" -> Mono.just(new BertResult.Bytes(Objects.requireNonNull(call.input())));
			default -> throw new IllegalStateException("no way");
		};
	}

	private static TcpListener.Builder listener(Gateway owner, int port) {
		return owner.listener().address(InetAddress.getLoopbackAddress()).port(port);
	}

	private static HttpServer web() {
		WebTransports transports = GatewayInternals.of(gateway).web();
		return HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.route((routes) -> routes
				.ws("/bert/ws",
						(in, out) -> transports.serveWebSocket(((reactor.netty.Connection) in).channel(),
								Dialect.BROWSER, Identity.ANONYMOUS, null, Duration.ofSeconds(1)))
				.route((request) -> request.uri().startsWith("/guarded"),
						(request, response) -> response.status(403).send())
				.post("/bert/rpc", (request, response) -> {
					headersSeen.add(request.requestHeaders().get("Authorization") + " "
							+ request.requestHeaders().get("X-Tenant"));
					return transports.serveHttp(request.receive().asByteArray(), -1, Dialect.BERT, Identity.ANONYMOUS,
							null,
							(answer) -> response.status(answer.status())
								.header("Content-Type", "application/x-bert")
								.send(Mono.just(Unpooled.wrappedBuffer(answer.body())))
								.then());
				}));
	}

	@AfterAll
	static void stop() {
		webServers.forEach(DisposableServer::disposeNow);
		gateway.close();
	}

	@AfterEach
	void closeClients() {
		this.clients.forEach(BertClient::close);
	}

	private BertClient client(String scheme, UnaryOperator<BertClient.Builder> settings) {
		BertClient.Builder builder = BertClient.builder().address(scheme + "://" + addresses.get(scheme));
		return keep(
				settings.apply(addresses.get(scheme).startsWith("localhost") ? builder.sslContext(trust) : builder));
	}

	private BertClient keep(BertClient.Builder builder) {
		BertClient client = builder.connectTimeout(Duration.ofSeconds(20)).build();
		this.clients.add(client);
		return client;
	}

	@ParameterizedTest
	@CsvSource({ "tcp, false", "tcp, true", "tls, false", "tls, true", "ws, false", "wss, true", "http, false",
			"https, false", "http, true" })
	void callsCastsAndSubscribes(String scheme, boolean multiplex) {
		BertClient client = client(scheme, (builder) -> builder.multiplex(multiplex).maxConnections(2));
		Term large = binary(new byte[300_000]);
		assertThat(client.blocking().call("t", "echo", large)).isEqualTo(large);
		assertThat(Flux.range(0, 600)
			.flatMapSequential((i) -> client.call("t", "echo", integer(i)), 600)
			.collectList()
			.block()).isEqualTo(IntStream.range(0, 600).mapToObj(Term::integer).toList());
		client.blocking().cast("t", "echo", list());
		assertThatExceptionOfType(BertUserException.class).isThrownBy(() -> client.blocking().call("t", "fail"))
			.withMessageContaining("no way");
		assertThatExceptionOfType(BertProtocolException.class)
			.isThrownBy(() -> client.blocking().call("private", "echo", list()));
		assertThat(client.blocking().subscribe("t", "count", integer(1000))).hasSize(1000).endsWith(integer(1000));
		Iterator<Term> items = client.blocking().subscribe("t", "breaks").iterator();
		assertThat(items.next()).isEqualTo(integer(1));
		assertThatExceptionOfType(BertUserException.class).isThrownBy(items::next);
	}

	@ParameterizedTest
	@CsvSource({ "tcp, erlang", "tls, bert-v2", "ws, bertgate", "wss, bert" })
	void logsInAndSpeaksItsDialect(String scheme, String name) {
		BertClient client = client(scheme,
				(builder) -> builder.token("secret").dialect(Dialect.named(name).orElseThrow()).announceDialect(true));
		assertThat(client.blocking().call("private", "dialect")).isEqualTo(atom(name));
		assertThatExceptionOfType(BertProtocolException.class)
			.isThrownBy(() -> client(scheme, (builder) -> builder.token("wrong")).blocking().call("t", "dialect"));
	}

	@ParameterizedTest
	@CsvSource({ "false, 1", "true, 2" })
	void aSubscriptionThatEndsWithItsLoginRunsAgainOnlyIfIdempotent(boolean idempotent, int runs) {
		AtomicInteger tokens = new AtomicInteger();
		BertClient client = client("tcp",
				(builder) -> builder.token(Mono.fromSupplier(() -> binary("secret" + tokens.incrementAndGet()))));
		BertRequest request = BertRequest.of("private", "expires");
		int before = produced.get();
		assertThatExceptionOfType(BertProtocolException.class)
			.isThrownBy(() -> client.subscribe(idempotent ? request.idempotent() : request).blockLast());
		assertThat(produced.get() - before).isEqualTo(runs);
	}

	@Test
	void presentsItsTokenAsAnHttpHeader() {
		client("http", (builder) -> builder.token("secret").header("X-Tenant", "a")).blocking().call("t", "dialect");
		client("http", (builder) -> builder.token(erl("{<<\"Aladdin\">>, <<\"open sesame\">>}"))).blocking()
			.call("t", "dialect");
		assertThat(headersSeen).contains("Bearer secret a", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ== null");
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client("http", (builder) -> builder.token("a\r\nb")).blocking().call("t", "dialect"))
			.withMessageContaining("printable ASCII");
	}

	@ParameterizedTest
	@CsvSource({ "http, /guarded, protocol 403", "ws, /guarded, protocol 403", "http, /absent, proxy 502",
			"ws, /absent, proxy 502" })
	void reportsWhatStandsInFrontOfAGateway(String scheme, String path, String error) {
		BertClient client = keep(BertClient.builder().address(scheme + "://" + addresses.get(scheme) + path));
		assertThatExceptionOfType(BertRpcException.class).isThrownBy(() -> client.blocking().call("t", "dialect"))
			.withMessageStartingWith(error)
			.withMessageContaining("HTTP 40");
	}

	@ParameterizedTest
	@ValueSource(strings = { "tls", "wss", "https" })
	void verifiesTheCertificateAndTheHostName(String scheme) {
		String address = scheme + "://" + addresses.get(scheme);
		assertThat(List.of(keep(BertClient.builder().address(address)),
				keep(BertClient.builder().address(address.replace("localhost", "127.0.0.1")).sslContext(trust))))
			.allSatisfy((client) -> assertThatExceptionOfType(BertConnectionException.class)
				.isThrownBy(() -> client.blocking().call("t", "dialect"))
				.withCauseInstanceOf(SSLHandshakeException.class)
				.matches((failure) -> !failure.mayHaveRun()));
	}

	@Test
	void aTimeoutSparesTheOtherCallsOfASilentConnection() {
		BertClient client = client("tcp", (builder) -> builder.multiplex(true).maxConnections(1));
		int before = produced.get();
		int cancellations = cancelled.get();
		CompletableFuture<?> patient = client.call("t", "never").toFuture();
		await().until(() -> produced.get() > before);
		assertThatExceptionOfType(BertTimeoutException.class)
			.isThrownBy(() -> client.blocking().call(BertRequest.of("t", "never").timeout(Duration.ofMillis(500))));
		assertThat(client.blocking().call("t", "echo", atom("next"))).isEqualTo(atom("next"));
		assertThat(patient).isNotDone();
		patient.cancel(true);
		await().until(() -> cancelled.get() == cancellations + 2);
	}

	@Test
	void aSubscriptionTakesOnlyWhatIsAskedFor() {
		int before = produced.get();
		int cancellations = cancelled.get();
		StepVerifier.create(client("tcp", UnaryOperator.identity()).subscribe("t", "count", integer(1_000_000)), 2)
			.expectNext(integer(1), integer(2))
			.expectNoEvent(Duration.ofMillis(100))
			.thenRequest(1)
			.expectNext(integer(3))
			.thenCancel()
			.verify(Duration.ofSeconds(30));
		await().until(() -> cancelled.get() > cancellations);
		assertThat(produced.get() - before).isLessThan(100);
	}

	@ParameterizedTest
	@CsvSource({ "tcp, false", "tcp, true", "tls, false", "ws, false" })
	void givingUpCancelsTheCall(String scheme, boolean multiplex) {
		BertClient client = client(scheme, (builder) -> builder.multiplex(multiplex));
		int before = produced.get();
		int cancellations = cancelled.get();
		Disposable call = client.call("t", "never").subscribe();
		await().until(() -> produced.get() > before);
		assertThat(client.blocking().call("t", "echo", atom("beside"))).isEqualTo(atom("beside"));
		call.dispose();
		await().until(() -> cancelled.get() > cancellations);
	}

	@ParameterizedTest
	@ValueSource(strings = { "tcp", "tls" })
	void streamsBothWaysAtOnce(String scheme) {
		BertRequest mirror = BertRequest.of("t", "mirror")
			.body(Flux.range(0, 64).map((i) -> ByteBuffer.allocate(65_536)));
		assertThat(client(scheme, (builder) -> builder.multiplex(true)).download(mirror)
			.reduce(0, (size, piece) -> size + piece.remaining())
			.block()).isEqualTo(4 << 20);
		assertThatExceptionOfType(UnsupportedOperationException.class)
			.isThrownBy(() -> client("ws", UnaryOperator.identity()).download(mirror).blockLast());
	}

	@ParameterizedTest
	@CsvSource({ "tcp, false", "tcp, true", "http, false" })
	void caches(String scheme, boolean multiplex) {
		BlockingBertClient client = client(scheme, (builder) -> builder.multiplex(multiplex).cacheSize(10_000))
			.blocking();
		assertThat(client.call("t", "fresh")).isEqualTo(client.call("t", "fresh"));
		assertThat(List.of(client.call("t", "checked"), client.call("t", "checked"))).containsOnly(atom("same"));
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void mismatchesNoAnswerThroughARestartUnderLoad(boolean multiplex) {
		Gateway first = gateway();
		int port = listener(first, 0).build().start().port();
		BertClient client = keep(
				BertClient.builder().address("127.0.0.1:" + port).token("secret").multiplex(multiplex));
		try (first;
				Gateway second = gateway();
				EchoLoad load = new EchoLoad((term) -> client.call("private", "echo", term),
						(failure) -> failure instanceof BertConnectionException
								|| (failure instanceof BertServerException refusal && refusal.code() == 503))) {
			load.awaitProgress();
			first.close();
			await().until(() -> !client.status().get(0).isUp());
			listener(second, port).build().start();
			load.awaitProgress();
		}
	}

}
