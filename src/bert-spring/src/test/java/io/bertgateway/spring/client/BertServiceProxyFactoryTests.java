package io.bertgateway.spring.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertBindingException;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.spring.annotation.BertExchange;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class BertServiceProxyFactoryTests {

	private static ErlangProcess server;

	private static BertClient client;

	private static Calc calc;

	@BeforeAll
	static void start() {
		server = ErlangProcess.server("persistent", 0);
		client = BertClient.builder().address(server.address()).token("secret").build();
		calc = create(client, Calc.class);
	}

	@AfterAll
	static void stop() {
		if (client != null) {
			client.close();
			server.close();
		}
	}

	private static <T> T create(BertClient through, Class<T> type) {
		return new BertServiceProxyFactory(through, new BertMapper()).createClient(type);
	}

	@Test
	void bindsArgumentsAndResultsInTheClientsDialect() {
		assertThat(calc.add(1, 2)).isEqualTo(3);
		assertThat(calc.twice(4)).isEqualTo(8);
		assertThat(calc.atomCount()).isPositive();
		assertThat(calc.show(new Item("tea", true)))
			.isEqualTo("{bert,dict,[{in_stock,{bert,true}},{sku,<<116,101,97>>}]}");
		assertThat(calc.echo(List.of(new Item("tea", false))).block()).containsExactly(new Item("tea", false));
		assertThat(calc.maybe(null)).isEmpty();
		assertThat(calc.later("soon").join()).isEqualTo("soon");
		assertThatExceptionOfType(BertBindingException.class).isThrownBy(() -> calc.asNumber("text"));
		assertThatExceptionOfType(BertServerException.class).isThrownBy(calc::missing);
	}

	@Test
	void castsAndResends() {
		calc.count("casts");
		calc.countLater("casts").block();
		assertThat(calc.counted("casts")).isEqualTo(2);
		assertThat(calc.drop("dropped", 1)).isEqualTo(2);
	}

	@Test
	void carriesByteStreams() throws IOException {
		Term sizeAndChecksum = erl("{9, 3421780262}");
		byte[] digits = "123456789".getBytes(StandardCharsets.US_ASCII);
		assertThat(calc.upload(new ByteArrayInputStream(digits))).isEqualTo(sizeAndChecksum);
		assertThat(calc.upload(Mono.just(DefaultDataBufferFactory.sharedInstance.wrap(digits))))
			.isEqualTo(sizeAndChecksum);
		try (InputStream stream = calc.download(2, 2, atom("complete"))) {
			assertThat(stream).hasBinaryContent(new byte[] { 7, 7, 7, 7 });
		}
		assertThat(
				calc.buffers(3, 1000, atom("complete")).map(DataBuffer::readableByteCount).reduce(Integer::sum).block())
			.isEqualTo(3000);
	}

	@Test
	void subscribes() {
		try (ErlangProcess epmd = ErlangProcess.epmd();
				ErlangProcess node = epmd.erlangNode("lists@localhost", "biscuit");
				BertClient toNode = BertClient.builder()
					.address("erlang://lists@localhost:" + node.port())
					.cookie("biscuit")
					.build()) {
			Lists lists = create(toNode, Lists.class);
			assertThat(lists.sum(1, 2, 3).collectList().block()).containsExactly(6);
			assertThat(lists.max(List.of(1, 2))).containsExactly(2);
		}
	}

	@Test
	void isAnOrdinaryObject() {
		assertThat(calc).isIn(new HashSet<>(Set.of(calc)))
			.isNotEqualTo(create(client, Calc.class))
			.asString()
			.contains("Calc through", server.address());
	}

	@Test
	void namesTheMethodThatCannotWork() {
		Map.of(Runnable.class, "must be an interface with @BertExchange", CastWithResult.class,
				"CastWithResult.add: a cast has no result", TwoStreams.class,
				"TwoStreams.join: a request has one byte stream", LateArgument.class,
				"LateArgument.add: parameter 1 must be a value", OddResult.class, "OddResult.add: return Mono")
			.forEach((type, message) -> assertThatIllegalArgumentException().isThrownBy(() -> create(client, type))
				.withMessageContaining(message));
	}

	record Item(String sku, boolean inStock) {
	}

	interface Echo<T> {

		Mono<List<T>> echo(List<T> items);

	}

	@BertExchange("calc")
	interface Calc extends Echo<Item> {

		long add(long x, long y);

		default long twice(long x) {
			return add(x, x);
		}

		int atomCount();

		String show(Item item);

		@BertExchange("echo")
		Optional<String> maybe(@Nullable String text);

		@BertExchange("echo")
		CompletableFuture<String> later(String text);

		@BertExchange("echo")
		int asNumber(String text);

		void missing();

		@BertExchange(cast = true)
		void count(String key);

		@BertExchange(value = "count", cast = true)
		Mono<Void> countLater(String key);

		int counted(String key);

		@BertExchange(idempotent = true)
		int drop(String key, int times);

		Term upload(InputStream bytes);

		Term upload(Publisher<DataBuffer> bytes);

		InputStream download(int chunks, int size, Term ending);

		@BertExchange("download")
		Flux<DataBuffer> buffers(int chunks, int size, Term ending);

	}

	@BertExchange("lists")
	interface Lists {

		Flux<Integer> sum(int... numbers);

		Stream<Integer> max(List<Integer> numbers);

	}

	@BertExchange
	interface CastWithResult {

		@BertExchange(cast = true)
		int add();

	}

	@BertExchange
	interface TwoStreams {

		void join(InputStream first, Flux<ByteBuffer> second);

	}

	@BertExchange
	interface LateArgument {

		void add(Mono<Integer> x);

	}

	@BertExchange
	interface OddResult {

		Publisher<Integer> add();

	}

}
