package io.bertgateway.autoconfigure.codec;

import java.time.Duration;
import java.util.List;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;

import io.bertgateway.autoconfigure.codec.ShopApplication.Item;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.codec.BertHttpMessageConverter;
import io.bertgateway.spring.codec.BertMediaTypes;
import io.bertgateway.testing.Docs;

import static org.assertj.core.api.Assertions.assertThat;

class WebFluxConverterTests extends ConverterContract {

	@BeforeAll
	void start() {
		this.context = ShopApplication.start(WebApplicationType.REACTIVE, List.of(Streams.class),
				"bert.codec.limits.max-depth=8", "spring.http.codecs.max-in-memory-size=4KB");
	}

	// Spring Boot configures no RestClient in a reactive application.
	@Override
	RestClient restClient() {
		BertHttpMessageConverter converter = new BertHttpMessageConverter(new BertMapper());
		RestClient.Builder builder = RestClient.builder()
			.configureMessageConverters(
					(converters) -> converters.registerDefaults().configureMessageConvertersList(converter::addTo));
		return builder.baseUrl(ShopApplication.url(this.context)).build();
	}

	@Test
	void aFluxIsLengthPrefixedTerms() throws Exception {
		assertThat(send("/doubled", ERLANG, bytesOf("[1,2]")).body()).containsExactly(0, 0, 0, 3, 131, 97, 2, 0, 0, 0,
				3, 131, 97, 4);
	}

	@Test
	void eachElementArrivesBeforeTheNextIsSent() {
		Sinks.Many<Integer> sent = Sinks.many().unicast().onBackpressureBuffer();
		sent.tryEmitNext(1);
		Flux<Integer> answers = webClient().post()
			.uri("/doubled")
			.contentType(BertMediaTypes.BERT)
			.accept(BertMediaTypes.BERT)
			.body(sent.asFlux(), Integer.class)
			.retrieve()
			.bodyToFlux(Integer.class);
		StepVerifier.create(answers)
			.expectNext(2)
			.then(() -> sent.tryEmitNext(5))
			.expectNext(10)
			.then(sent::tryEmitComplete)
			.expectComplete()
			.verify(Duration.ofSeconds(30));
	}

	@Test
	void theLimitIsForEachTermOfAStream() throws Exception {
		assertThat(webClient().post()
			.uri("/doubled")
			.contentType(BertMediaTypes.BERT)
			.accept(BertMediaTypes.BERT)
			.body(Flux.range(0, 2000), Integer.class)
			.retrieve()
			.bodyToFlux(Integer.class)
			.count()
			.block()).isEqualTo(2000);
		assertThat(send("/doubled", BERT, new byte[] { 0, 0, 16, 1 }).statusCode()).isEqualTo(413);
	}

	@Test
	void aHandlerThatNamesNoTypeStillGivesJson() throws Exception {
		assertThat(send("/routed", "*/*", null).body()).asString().contains("itemName");
	}

	@Test
	void theManualsExample() {
		WebClient client = webClient();
		Flux<Item> items = client.get().uri("/item").accept(BertMediaTypes.ERLANG).retrieve().bodyToFlux(Item.class);
		assertThat(items.blockLast()).isEqualTo(ShopApplication.TEA);
		Docs.assertJavaBlocksStandIn("docs/converters.md", getClass(), BertCodecAutoConfigurationTests.class);
	}

	@RestController
	static class Streams {

		@PostMapping("/doubled")
		Flux<Integer> doubled(@RequestBody Flux<Integer> numbers) {
			return numbers.map((number) -> 2 * number);
		}

		@Bean
		RouterFunction<ServerResponse> routed() {
			return RouterFunctions.route()
				.GET("/routed", (request) -> ServerResponse.ok().bodyValue(ShopApplication.TEA))
				.build();
		}

	}

}
