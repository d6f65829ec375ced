package io.bertgateway.autoconfigure.codec;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;

import io.bertgateway.autoconfigure.codec.ShopApplication.Item;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

import static io.bertgateway.core.Term.binary;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** What both web stacks must do, seen from a plain HTTP client and from Spring's. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ConverterContract {

	static final String BERT = "application/x-bert";
	static final String ERLANG = "application/x-erlang-binary";
	static final String BASE64 = "application/x-bert-base64";
	static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {
	};

	private final HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	ConfigurableApplicationContext context;

	@AfterAll
	void stop() {
		this.context.close();
	}

	HttpResponse<byte[]> send(String path, String type, byte[] body) throws Exception {
		HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(ShopApplication.url(this.context) + path))
			.header("Accept", type);
		if (body != null) {
			request.header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofByteArray(body));
		}
		return this.http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
	}

	static byte[] bytesOf(String term) {
		return BertWriter.of(Dialect.ERLANG).write(erl(term));
	}

	static byte[] framed(String term) {
		byte[] bytes = bytesOf(term);
		return ByteBuffer.allocate(4 + bytes.length).putInt(bytes.length).put(bytes).array();
	}

	static Term termOf(HttpResponse<byte[]> response) {
		assertThat(response.statusCode()).isEqualTo(200);
		return BertReader.create().read(response.body());
	}

	WebClient webClient() {
		return this.context.getBean(WebClient.Builder.class).baseUrl(ShopApplication.url(this.context)).build();
	}

	@ParameterizedTest
	@ValueSource(strings = { "*/*", "application/*", "text/html,application/xml;q=0.9,*/*;q=0.8",
			"application/x-bert;q=0.5,application/json" })
	void jsonStaysTheDefault(String accept) throws Exception {
		assertThat(send("/item", accept, null).body()).asString().isEqualTo("{\"itemName\":\"Tea\",\"inStock\":true}");
	}

	@Test
	void theMediaTypeChoosesTheDialect() throws Exception {
		Term dict = erl("{bert,dict,[{in_stock,{bert,true}},{item_name,<<\"Tea\">>}]}");
		assertThat(termOf(send("/item", BERT, null))).isEqualTo(dict);
		assertThat(termOf(send("/item", ERLANG, null))).isEqualTo(erl("#{in_stock => true, item_name => <<\"Tea\">>}"));
		assertThat(BertReader.create().read(Base64.getDecoder().decode(send("/item", BASE64, null).body())))
			.isEqualTo(dict);
		assertThat(send("/item", ERLANG, null).headers().firstValue("Content-Type")).hasValue(ERLANG);
	}

	@Test
	void aParameterNamesTheDialect() throws Exception {
		HttpResponse<byte[]> response = send("/days", ERLANG + "; dialect=elixir", bytesOf("{2020,2,29}"));
		assertThat(termOf(response)).isEqualTo(erl("""
				#{'__struct__' => 'Elixir.MapSet', map => #{#{'__struct__' => 'Elixir.Date',
				  calendar => 'Elixir.Calendar.ISO', year => 2020, month => 2, day => 29} => []}}"""));
		assertThat(response.headers().firstValue("Content-Type")).hasValue(ERLANG + ";dialect=elixir");
		assertThat(send("/item", ERLANG + ";dialect=lisp", null).statusCode()).isEqualTo(406);
		assertThat(send("/days", ERLANG + ";dialect=lisp", bytesOf("{2020,2,29}")).statusCode()).isEqualTo(415);
	}

	@Test
	void aStringIsATermToo() throws Exception {
		assertThat(termOf(send("/text", ERLANG, bytesOf("\"hi\"")))).isEqualTo(binary("hi!"));
		assertThat(send("/text", "text/plain", new byte[] { 'a' }).body()).asString().isEqualTo("a!");
	}

	@Test
	void base64MayBeBrokenIntoLines() throws Exception {
		byte[] lines = Base64.getMimeEncoder().encode(bytesOf("\"" + "a".repeat(100) + "\""));
		assertThat(BertReader.create().read(Base64.getDecoder().decode(send("/text", BASE64, lines).body())))
			.isEqualTo(binary("a".repeat(100) + "!"));
	}

	@Test
	void lengthPrefixedTermsAreAList() throws Exception {
		assertThat(termOf(send("/items", ERLANG, framed("#{}"))))
			.isEqualTo(erl("[#{in_stock => nil, item_name => nil}]"));
	}

	@Test
	void aViewHidesWhatItHidesInJson() throws Exception {
		assertThat(termOf(send("/summary", ERLANG, null))).isEqualTo(erl("#{item_name => <<\"Tea\">>}"));
		assertThat(termOf(send("/summary", ERLANG, bytesOf("#{item_name => a, in_stock => true}"))))
			.isEqualTo(erl("#{item_name => <<\"a\">>, in_stock => nil}"));
	}

	@Test
	void aBadBodyIsTheSendersFault() throws Exception {
		for (byte[] body : List.of(new byte[] { 'x' }, bytesOf("[1]"), bytesOf("[#{z => [[[[[[[[a]]]]]]]]}]"),
				Arrays.copyOf(framed("#{}"), 6), new byte[] { 0, 0, 0, 1, 7 })) {
			assertThat(send("/items", BERT, body).statusCode()).as(Arrays.toString(body)).isEqualTo(400);
		}
		assertThat(send("/items", BASE64, new byte[] { '!' }).statusCode()).isEqualTo(400);
		assertThat(send("/text", BERT, bytesOf("\"" + "a".repeat(5000) + "\"")).statusCode()).isIn(400, 413);
		assertThat(send("/nan", BERT, null).statusCode()).isEqualTo(500);
	}

	@ParameterizedTest
	@ValueSource(strings = { BERT, ERLANG, BASE64 })
	void springsClientsSpeakIt(String name) {
		MediaType type = MediaType.valueOf(name);
		List<Item> items = List.of(ShopApplication.TEA, new Item("Rum", false));
		assertThat(webClient().post()
			.uri("/items")
			.contentType(type)
			.accept(type)
			.bodyValue(items)
			.retrieve()
			.bodyToMono(ITEMS)
			.block()).isEqualTo(items);
		assertThat(webClient().post()
			.uri("/items")
			.contentType(type)
			.accept(type)
			.body(Flux.fromIterable(items), Item.class)
			.retrieve()
			.bodyToFlux(Item.class)
			.collectList()
			.block()).isEqualTo(items);
		assertThat(webClient().get().uri("/item").accept(type).retrieve().bodyToFlux(Item.class).blockLast())
			.isEqualTo(ShopApplication.TEA);
		assertThat(restClient().post().uri("/items").contentType(type).accept(type).body(items).retrieve().body(ITEMS))
			.isEqualTo(items);
	}

	@Test
	void springsClientsStillSendJson() {
		assertThat(webClient().post()
			.uri("/text")
			.bodyValue(ShopApplication.TEA)
			.retrieve()
			.bodyToMono(String.class)
			.block()).contains("itemName");
		assertThat(restClient().post().uri("/text").body(ShopApplication.TEA).retrieve().body(String.class))
			.contains("itemName");
	}

	abstract RestClient restClient();

}
