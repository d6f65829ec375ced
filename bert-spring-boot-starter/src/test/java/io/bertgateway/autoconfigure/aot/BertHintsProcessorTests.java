package io.bertgateway.autoconfigure.aot;

import java.util.List;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.javapoet.ClassName;
import reactor.core.publisher.Flux;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.redis.BertRedisProperties;
import io.bertgateway.rpc.BertError;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;

/** The sample application also runs from what AOT processing writes. */
class BertHintsProcessorTests {

	private static RuntimeHints hints;

	@BeforeAll
	static void process() {
		try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
			TestPropertyValues
				.of("bert.clients.depot.address=tcp://127.0.0.1:1", "bert.gateway.modules[0].name=Tax",
						"bert.gateway.modules[0].bean=taxes", "bert.gateway.modules[0].functions=rate_of")
				.applyTo(context);
			context.register(Application.class, Orders.class, Advice.class);
			context.registerBean("taxes", Taxes.class);
			DefaultGenerationContext generation = new DefaultGenerationContext(
					new NameGenerator(ClassName.get(Application.class)), new InMemoryGeneratedFiles());
			new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
			hints = generation.getRuntimeHints();
		}
	}

	@Test
	void coversFunctionsAndHandlers() throws ClassNotFoundException {
		assertThat(hints).matches(reflection().onMethodInvocation(Orders.class, "place"))
			.matches(reflection().onMethodInvocation(Store.class, "all"))
			.matches(reflection().onMethodInvocation(Advice.class, "handle"))
			.matches(reflection().onMethodInvocation(Taxes.class, "rateOf"))
			.matches(reflection().onMethodInvocation("io.bertgateway.spring.module.BuiltInModule", "ping"))
			.doesNotMatch(reflection().onMethodInvocation(Orders.class, "notAFunction"));
	}

	@Test
	void coversTheTypesThatTheyBind() {
		assertThat(hints).matches(reflection().onMethodInvocation(Line.class, "sku"))
			.matches(reflection().onMethodInvocation(Receipt.class, "total"))
			.matches(reflection().onMethodInvocation(Country.class, "code"))
			.matches(reflection().onMethodInvocation(Shelf.class, "row"));
	}

	@Test
	void coversProxiesScriptsAndSettings() {
		assertThat(hints).matches(RuntimeHintsPredicates.proxies().forInterfaces(Depot.class))
			.matches(RuntimeHintsPredicates.resource().forResource("io/bertgateway/spring/console/js/bert.js"))
			.matches(RuntimeHintsPredicates.resource().forResource("io/bertgateway/spring/console/js/console/main.js"))
			.matches(reflection().onMethodInvocation(BertRedisProperties.class, "getUrl"));
	}

	@AutoConfigurationPackage
	@ImportAutoConfiguration({ BertGatewayAutoConfiguration.class, BertClientAutoConfiguration.class })
	static class Application {

	}

	static class Store<T> {

		@BertFunction
		Flux<T> all() {
			return Flux.empty();
		}

	}

	@BertModule
	static class Orders extends Store<Receipt> {

		@BertFunction
		void place(Order order) {
		}

		void notAFunction() {
		}

	}

	@BertModuleAdvice
	static class Advice {

		@BertExceptionHandler
		BertError handle(IllegalStateException exception) {
			return BertError.protocol(400, "No");
		}

	}

	static class Taxes {

		public int rateOf(Country country) {
			return 20;
		}

	}

	@BertExchange("Depot")
	interface Depot {

		Shelf find(String sku);

	}

	record Order(List<Line> lines) {
	}

	record Line(String sku) {
	}

	record Receipt(long total) {
	}

	record Country(String code) {
	}

	record Shelf(int row) {
	}

}
