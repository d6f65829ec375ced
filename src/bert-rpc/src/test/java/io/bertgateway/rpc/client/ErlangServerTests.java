package io.bertgateway.rpc.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Limits;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.testing.EchoLoad;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

/** The client against servers written in Erlang. */
class ErlangServerTests {

	private static ErlangProcess server;

	private final List<BertClient> clients = new ArrayList<>();

	@BeforeAll
	static void start() {
		server = ErlangProcess.server("persistent", 0);
	}

	@AfterAll
	static void stop() {
		if (server != null) {
			server.close();
		}
	}

	@AfterEach
	void closeClients() {
		this.clients.forEach(BertClient::close);
	}

	private BertClient client(UnaryOperator<BertClient.Builder> settings) {
		return client(server.address(), settings);
	}

	private BertClient client(String address, UnaryOperator<BertClient.Builder> settings) {
		BertClient client = settings.apply(BertClient.builder().address(address).connectTimeout(Duration.ofSeconds(20)))
			.build();
		this.clients.add(client);
		return client;
	}

	private BlockingBertClient plain() {
		return client(UnaryOperator.identity()).blocking();
	}

	private static BertRequest calc(String function, String arguments) {
		return BertRequest.of("calc", function, erl("[" + arguments + "]").asList().elements());
	}

	private static int counted(BlockingBertClient client, String key) {
		return client.call(calc("counted", key)).asInteger().intValue();
	}

	@Test
	void callsAndCastsOnOneConnection() {
		BlockingBertClient client = client((builder) -> builder.maxConnections(1)).blocking();
		int connections = counted(client, "connections");
		client.cast("calc", "count", atom("casts"));
		assertThat(client.call("calc", "add", integer(1), integer(2))).isEqualTo(integer(3));
		assertThat(counted(client, "casts")).isOne();
		assertThat(client.call(calc("infos", "").info("priority", atom("low")))).isEqualTo(erl("[{priority,[low]}]"));
		assertThat(counted(client, "connections")).isEqualTo(connections);
	}

	@Test
	void writesAndAnnouncesItsDialect() {
		assertThat(plain().call(calc("show", "#{a => 1}"))).isEqualTo(binary("{bert,dict,[{a,1}]}"));
		assertThat(client((builder) -> builder.dialect(Dialect.ERLANG)).blocking().call(calc("show", "#{a => 1}")))
			.isEqualTo(binary("#{a => 1}"));
		assertThat(client((builder) -> builder.dialect(Dialect.ERLANG).announceDialect(true)).blocking()
			.call(calc("infos", ""))).isEqualTo(erl("[{dialect,[erlang]}]"));
	}

	@Test
	void losesNoCallToAServerThatClosesAfterEachAnswer() {
		try (ErlangProcess ernie = ErlangProcess.server("closing", 0)) {
			BertClient client = client(ernie.address(), UnaryOperator.identity());
			assertThat(client.check().block()).singleElement().matches(AddressStatus::isUp);
			assertThat(
					Flux.range(0, 300).flatMap((i) -> client.call(calc("count", "runs")), 8).distinct().count().block())
				.isEqualTo(300);
			client.blocking().cast(calc("count", "runs"));
			assertThat(counted(client.blocking(), "runs")).isEqualTo(301);
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					{error,{user,7,<<"C">>,<<"d">>,[<<"f">>]}} | BertUserException | user | 7 | C | d | [f]
					{error,[server,0,<<"ServerError">>,<<"No such module">>,[]]} | BertServerException | server | 0 | ServerError | No such module | []
					{error,{server,2,"BERTError",[]}} | BertServerException | server | 2 | BERTError | `` | []
					{error,{proxy,5,<<"C">>,"text"}} | BertProxyException | proxy | 5 | C | text | []
					{error,{protocol,1,<<"cut">>}} | BertProtocolException | protocol | 1 | BERTError | cut | []
					{error,{user,601,'Elixir.RuntimeError',{bert,dict,[{'__exception__',true},{message,<<"Test">>}]},{bert,nil}}} | BertUserException | user | 601 | Elixir.RuntimeError | Test | []
					{error,{odd,9,c,{1,2},[]}} | BertRpcException | odd | 9 | c | {1,2} | []
					{error,enoent} | BertServerException | server | 0 | BERTError | enoent | []
					""")
	void readsEveryShapeOfError(String packet, String exception, String type, int code, String className, String detail,
			String backtrace) {
		assertThatExceptionOfType(BertRpcException.class).isThrownBy(() -> plain().call(calc("say", packet)))
			.satisfies((error) -> assertThat(List.of(error.getClass().getSimpleName(), error.type(), error.code(),
					error.className(), error.detail(), error.backtrace().toString()))
				.isEqualTo(List.of(exception, type, code, className, detail, backtrace)));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			say | hello | not BERT-RPC
			say | {noreply} | belongs to a cast
			say_bytes | <<0,0,0,2,1,2>> | failed
			say_bytes | <<127,0,0,0>> | max-message-size
			""")
	void survivesAnAnswerThatIsNotBertRpc(String function, String argument, String message) {
		BlockingBertClient client = plain();
		assertThatExceptionOfType(BertConnectionException.class).isThrownBy(() -> client.call(calc(function, argument)))
			.withMessageContaining(message);
		assertThat(client.call(calc("add", "1, 1"))).isEqualTo(integer(2));
	}

	@Test
	void givesALateOrSecondAnswerToNobody() {
		BlockingBertClient client = client((builder) -> builder.maxConnections(1)).blocking();
		client.call(calc("echo", "warm"));
		client.call(calc("echo", "warm"));
		assertThatExceptionOfType(BertTimeoutException.class)
			.isThrownBy(() -> client.call(calc("sleep", "60000, late").timeout(Duration.ofMillis(300))));
		assertThat(client.call(calc("echo", "mine"))).isEqualTo(atom("mine"));
		assertThat(client.call(calc("say_bytes",
				"<<0,0,0,12,131,104,2,115,5,\"reply\",97,1, 0,0,0,12,131,104,2,115,5,\"reply\",97,2>>")))
			.isEqualTo(integer(1));
		assertThat(client.call(calc("echo", "mine"))).isEqualTo(atom("mine"));
	}

	@Test
	void sendsAgainOnlyWhatIsIdempotent() {
		BlockingBertClient client = plain();
		assertThatExceptionOfType(BertConnectionException.class).isThrownBy(() -> client.call(calc("drop", "once, 1")))
			.matches(BertConnectionException::mayHaveRun);
		assertThat(counted(client, "once")).isOne();
		assertThat(client.call(calc("drop", "again, 2").idempotent())).isEqualTo(integer(3));
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client.call(calc("drop", "never, 99").idempotent()));
		assertThat(counted(client, "never")).isEqualTo(4);
	}

	@Test
	void staysInStepWithServersThatRefuseInfoPackets() {
		try (ErlangProcess bertGate = ErlangProcess.server("bertgate", 0);
				ErlangProcess naive = ErlangProcess.server("naive", 0)) {
			assertThat(client(bertGate.address(), (builder) -> builder.dialect(Dialect.BERTGATE).cacheSize(1000))
				.blocking()
				.call(calc("add", "1, 2"))).isEqualTo(integer(3));
			BlockingBertClient client = client(naive.address(), (builder) -> builder.maxConnections(1).token("secret"))
				.blocking();
			assertThatExceptionOfType(BertServerException.class)
				.isThrownBy(() -> client.call(calc("echo", "first").info("priority")));
			assertThat(client.call(calc("echo", "second"))).isEqualTo(atom("second"));
		}
	}

	@Test
	void logsInOnEachConnection() {
		BlockingBertClient client = client((builder) -> builder.token("secret").keepAlive(false)).blocking();
		assertThat(List.of(client.call(calc("private", "")), client.call(calc("private", ""))))
			.containsOnly(atom("welcome"));
		assertThatExceptionOfType(BertProtocolException.class)
			.isThrownBy(() -> client((builder) -> builder.token("wrong")).blocking().call(calc("add", "1, 2")))
			.matches((error) -> error.code() == 401)
			.withMessageNotContaining("wrong");
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client((builder) -> builder.token("odd")).blocking().call(calc("add", "1, 2")))
			.withMessageContaining("{reply, ok}");
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client((builder) -> builder.token(Mono.empty())).blocking().call(calc("add", "1, 2")))
			.withMessageContaining("no token");
	}

	@Test
	void triesANewerTokenAfterA401() {
		AtomicReference<String> token = new AtomicReference<>("stale");
		BlockingBertClient client = client((builder) -> builder.token(Mono.fromSupplier(() -> binary(token.get()))))
			.blocking();
		assertThatExceptionOfType(BertProtocolException.class).isThrownBy(() -> client.call(calc("private", "")));
		client.call(calc("add", "1, 2"));
		token.set("secret");
		assertThat(client.call(calc("private", ""))).isEqualTo(atom("welcome"));
	}

	@Test
	void spreadsCallsAndPassesOverADeadAddress() {
		int port = ServerProcess.freePort();
		BertClient client = client(
				(builder) -> builder.address("127.0.0.1:" + port).maxBackoff(Duration.ofMillis(100)));
		assertThat(Flux.range(0, 20).concatMap((i) -> client.call(calc("count", "spread"))).blockLast())
			.isEqualTo(integer(20));
		assertThat(client.check().block()).extracting(AddressStatus::isUp).containsExactly(true, false);
		try (ErlangProcess second = ErlangProcess.server("persistent", port)) {
			BlockingBertClient direct = client(second.address(), (builder) -> builder.token("secret")).blocking();
			await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30)).until(() -> {
				client.blocking().call(calc("count", "spread"));
				return counted(direct, "spread") >= 5;
			});
		}
	}

	@Test
	void mismatchesNoAnswerThroughARestartUnderLoad() {
		ErlangProcess first = ErlangProcess.server("persistent", 0);
		BertClient client = client(first.address(),
				(builder) -> builder.token("secret").maxBackoff(Duration.ofMillis(200)));
		try (first;
				EchoLoad load = new EchoLoad((term) -> client.call("calc", "echo", term),
						BertConnectionException.class::isInstance)) {
			load.awaitProgress();
			first.close();
			try (ErlangProcess second = ErlangProcess.server("persistent", first.port())) {
				load.awaitProgress();
				assertThat(client.blocking().call(calc("private", ""))).as("logged in to %s", second.address())
					.isEqualTo(atom("welcome"));
			}
		}
	}

	@Test
	void saysThatNothingRanWhenNoServerIsReady() throws IOException {
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client("127.0.0.1:" + ServerProcess.freePort(), UnaryOperator.identity()).blocking()
				.call(calc("add", "1, 2")))
			.withMessageContaining("Cannot connect to tcp://127.0.0.1")
			.matches((failure) -> !failure.mayHaveRun());
		try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			BertClient client = client("127.0.0.1:" + silent.getLocalPort(),
					(builder) -> builder.token("secret").connectTimeout(Duration.ofMillis(200)));
			assertThatExceptionOfType(BertConnectionException.class)
				.isThrownBy(() -> client.blocking().call(calc("add", "1, 2")))
				.withMessageContaining("not ready within 200 ms");
		}
	}

	@Test
	void boundsItsQueueAndFailsWhatIsLeftWhenClosed() {
		BertClient client = client((builder) -> builder.maxConnections(1).maxQueued(1));
		CompletableFuture<?> running = client.call(calc("sleep", "60000, ok")).toFuture();
		await().until(() -> client.status().get(0).inFlight() == 1);
		CompletableFuture<?> waiting = client.call(calc("add", "1, 2")).toFuture();
		assertThat(client.status()).containsExactly(new AddressStatus(server.address(), null, 1, 1, 1));
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client.blocking().call(calc("add", "1, 2")))
			.withMessageContaining("max-queued");
		client.close();
		assertThatThrownBy(running::join).hasMessageContaining("closed during calc:sleep/2");
		assertThatThrownBy(waiting::join).hasMessageContaining("The client is closed");
	}

	@Test
	void reportsAServerThatDoesNotMultiplex() {
		assertThatExceptionOfType(BertServerException.class)
			.isThrownBy(() -> client((builder) -> builder.multiplex(true)).blocking().call(calc("add", "1, 2")))
			.withMessageContaining("No such module");
	}

	@Test
	void closesIdleConnections() {
		BertClient client = client((builder) -> builder.token("secret").idleTimeout(Duration.ofMillis(100)));
		assertThat(client.blocking().call(calc("add", "1, 2"))).isEqualTo(integer(3));
		await().until(() -> client.status().get(0).connections() == 0);
	}

	@Test
	void refusesARequestPastItsLimitsAndGoesOn() {
		BlockingBertClient client = client((builder) -> builder.limits(Limits.builder().maxMessageSize(1000).build()))
			.blocking();
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> client.call("calc", "echo", binary(new byte[2000])));
		assertThatExceptionOfType(BertConnectionException.class)
			.isThrownBy(() -> client.call(calc("download", "3, 500, complete")))
			.withMessageContaining("download()");
		assertThat(client.call(calc("download", "2, 2, complete"))).isEqualTo(erl("<<7,7,7,7>>"));
	}

	@Test
	void uploads() {
		byte[] bytes = new byte[3_000_000];
		new Random(1).nextBytes(bytes);
		CRC32 crc = new CRC32();
		crc.update(bytes);
		BlockingBertClient client = plain();
		assertThat(client.call(calc("upload", "").body(() -> new ByteArrayInputStream(bytes))))
			.isEqualTo(tuple(integer(bytes.length), integer(crc.getValue())));
		Flux<ByteBuffer> broken = Flux.just(ByteBuffer.allocate(0), ByteBuffer.allocate(10))
			.concatWith(Mono.delay(Duration.ofMillis(500)).then(Mono.error(new IllegalStateException("disk"))));
		assertThatIllegalStateException().isThrownBy(() -> client.call(calc("upload", "").body(broken)))
			.withMessage("disk");
		await().until(() -> counted(client, "broken_uploads") == 1);
	}

	@Test
	void downloadsNoFasterThanItsReader() throws IOException {
		BlockingBertClient client = plain();
		int before = counted(client, "chunks");
		try (InputStream stream = client.download(calc("download", "128, 1048576, complete"))) {
			assertThat(stream.read()).isEqualTo(7);
			await().during(Duration.ofMillis(500)).until(() -> counted(client, "chunks") - before < 64);
			assertThat(stream.transferTo(OutputStream.nullOutputStream())).isEqualTo((128L << 20) - 1);
		}
		assertThat(client.download(calc("echo", "<<1,2>>"))).hasBinaryContent(new byte[] { 1, 2 });
		assertThat(client.download(calc("download", "0, 1, complete"))).isEmpty();
	}

	@Test
	void aBrokenDownloadDoesNotLookComplete() throws IOException {
		try (InputStream stream = plain().download(calc("download", "2, 10, broken"))) {
			assertThat(stream.readNBytes(20)).hasSize(20);
			assertThatIOException().isThrownBy(stream::read).withCauseInstanceOf(BertConnectionException.class);
		}
	}

	@Test
	void dropsAForwardedStreamThatNobodyReads() {
		BertClient client = client((builder) -> builder.callTimeout(Duration.ofMillis(300)));
		assertThat(client.forward(calc("download", "128, 1048576, complete").timeout(Duration.ofMinutes(1))).block())
			.isInstanceOf(BertResult.Bytes.class);
		await().until(() -> client.status().get(0).connections() == 0);
	}

	@Test
	void cancellingAForwardedCallFreesItsConnection() {
		BertClient client = client(UnaryOperator.identity());
		Disposable call = client.forward(calc("sleep", "60000, ok")).subscribe();
		await().until(() -> client.status().get(0).inFlight() == 1);
		call.dispose();
		await().until(() -> client.status().get(0).connections() == 0);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', value = { "sleep | 60000, ok", "download | 2, 10, broken" })
	void aFailureThatCrossesTheCancellationOfAForwardedCallIsNotLogged(String function, String arguments) {
		List<Throwable> dropped = new CopyOnWriteArrayList<>();
		Disposable.Swap call = Disposables.swap();
		ObservationRegistry registry = ObservationRegistry.create();
		registry.observationConfig().observationHandler(new ObservationHandler<>() {
			@Override
			public boolean supportsContext(Observation.Context context) {
				return true;
			}

			// The failure has left the exchange, and has not reached the subscriber.
			@Override
			public void onError(Observation.Context context) {
				call.dispose();
			}
		});
		BertClient client = client((builder) -> builder.observationRegistry(registry));
		Hooks.onErrorDropped(dropped::add);
		try {
			client.forward(calc(function, arguments).timeout(Duration.ofSeconds(1)))
				.flatMapMany((result) -> ((BertResult.Bytes) result).chunks())
				.doOnSubscribe((subscription) -> call.update(subscription::cancel))
				.onErrorComplete()
				.subscribe();
			await().until(call::isDisposed);
			await().during(Duration.ofMillis(300)).untilAsserted(() -> assertThat(dropped).isEmpty());
		}
		finally {
			Hooks.resetOnErrorDropped();
		}
	}

	@Test
	void cachesUntilExpiry() {
		BlockingBertClient client = client((builder) -> builder.cacheSize(10_000)).blocking();
		assertThat(client.call(calc("expiring", "forever, 0"))).isEqualTo(integer(1));
		assertThat(client.call(calc("expiring", "second, 1"))).isEqualTo(integer(1));
		await().until(() -> client.call(calc("expiring", "second, 1")).equals(integer(2)));
		assertThat(client.call(calc("expiring", "forever, 0"))).isEqualTo(integer(1));
		assertThat(List.of(client.call(calc("count", "uncached")), client.call(calc("count", "uncached"))))
			.containsExactly(integer(1), integer(2));
	}

	@Test
	void validatesItsCopy() {
		BlockingBertClient client = client((builder) -> builder.cacheSize(10_000)).blocking();
		assertThat(List.of(client.call(calc("validated", "page")), client.call(calc("validated", "page"))))
			.containsOnly(integer(0));
		client.call(calc("count", "page"));
		assertThat(client.call(calc("validated", "page"))).isEqualTo(integer(1));
		assertThat(counted(client, "{valid, page}")).isOne();
	}

	@Test
	void evictsTheLeastRecentlyUsed() {
		BlockingBertClient client = client((builder) -> builder.cacheSize(400)).blocking();
		assertThat(Stream.of("a", "b", "a", "c", "a", "b")
			.map((key) -> client.call(calc("expiring", key + ", 0")).asInteger().intValue()))
			.containsExactly(1, 1, 1, 1, 1, 2);
	}

	@Test
	void observesCallsWithBoundedTags() {
		List<Observation.Context> stopped = new CopyOnWriteArrayList<>();
		ObservationRegistry registry = ObservationRegistry.create();
		registry.observationConfig().observationHandler(new ObservationHandler<>() {
			@Override
			public boolean supportsContext(Observation.Context context) {
				return true;
			}

			@Override
			public void onStop(Observation.Context context) {
				stopped.add(context);
			}
		});
		BertClient client = client((builder) -> builder.name("maths").observationRegistry(registry));
		Flux.range(0, 100).concatMap((i) -> client.call("calc", "junk" + i).onErrorComplete()).blockLast();
		Observation parent = Observation.start("parent", registry);
		client.call(calc("add", "1, 2"))
			.contextWrite((context) -> context.put("micrometer.observation", parent))
			.block();
		assertThat(stopped).hasSize(101)
			.extracting((context) -> context.getLowCardinalityKeyValues().toString())
			.filteredOn((tags) -> tags.contains("junk"))
			.hasSize(32);
		Observation.Context last = stopped.get(100);
		assertThat(last.getName()).isEqualTo("bert.client.calls");
		assertThat(last.getParentObservation()).isSameAs(parent);
		assertThat(last.getLowCardinalityKeyValues()).extracting((tag) -> tag.getKey() + "=" + tag.getValue())
			.containsExactly("client=maths", "function=add", "kind=call", "module=calc", "outcome=success");
	}

	@Test
	void refusesToBlockAnEventLoop() {
		BlockingBertClient client = plain();
		assertThatIllegalStateException()
			.isThrownBy(() -> Mono.fromCallable(() -> client.call(calc("count", "blocked")))
				.subscribeOn(Schedulers.parallel())
				.block());
		assertThat(counted(client, "blocked")).isZero();
	}

}
