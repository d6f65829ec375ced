package io.bertgateway.autoconfigure.client;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Locale;
import java.util.stream.Stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ByteArrayResource;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.settings.BertSettingsAutoConfiguration;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.client.BertServiceProxyFactory;
import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class BertClientAutoConfigurationTests {

	private static final String PAGE = "docs/client.md";

	private static ErlangProcess server;

	private final ApplicationContextRunner runner = new ApplicationContextRunner().withConfiguration(AutoConfigurations
		.of(BertClientAutoConfiguration.class, SslAutoConfiguration.class, BertSettingsAutoConfiguration.class));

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

	@Test
	void runsTheManualsConfiguration() throws IOException {
		var yaml = new YamlPropertySourceLoader()
			.load(PAGE, new ByteArrayResource(Docs.block(PAGE, "yaml", "maths").getBytes(StandardCharsets.UTF_8)))
			.get(0);
		this.runner.withInitializer((context) -> context.getEnvironment().getPropertySources().addLast(yaml))
			.withPropertyValues("MATHS_ADDRESS=" + server.address(), "MATHS_TOKEN=secret",
					"bert.clients.other.address=" + server.address())
			.withUserConfiguration(Application.class, Caller.class)
			.run((context) -> {
				assertThat(context.getBean(Calculator.class).add(1, 2)).isEqualTo(3);
				assertThat(context.getBean(Calculator.class).addLater(3, 4).block()).isEqualTo(7);
				assertThat(context.getBean(Caller.class).client().blocking().call("calc", "private"))
					.isEqualTo(atom("welcome"));
			});
	}

	@Test
	void runsTheManualsCode() {
		String address = server.address();
		try (BertClient client = BertClient.builder().address(address).token("secret").build()) {
			Mono<Term> later = client.call("calc", "add", Term.integer(1), Term.integer(2));
			Term now = client.blocking()
				.call(BertRequest.of("calc", "add", Term.integer(1), Term.integer(2)).idempotent());
			assertThat(later.block()).isEqualTo(now);
		}
		Docs.assertJavaBlocksStandIn(PAGE, getClass());
	}

	@Test
	void theManualListsEachProperty() throws IOException {
		String page = Files.readString(Docs.root().resolve(PAGE));
		assertThat(BertClientProperties.class.getDeclaredFields()).filteredOn((field) -> !field.isSynthetic())
			.extracting(Field::getName)
			.allSatisfy((name) -> assertThat(page)
				.contains("| `" + name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT)));
	}

	@Test
	void takesEachTuningKey() {
		String[] keys = Stream
			.of("address=" + server.address(), "dialect=erlang", "announce-dialect=true", "multiplex=false",
					"keep-alive=false", "headers.X-Tenant=a", "epmd-port=1", "max-in-flight=1", "max-queued=1",
					"max-message-size=1KB", "cache-size=1KB", "connect-timeout=20s", "idle-timeout=1s",
					"max-backoff=1s")
			.map((key) -> "bert.clients.maths." + key)
			.toArray(String[]::new);
		this.runner.withPropertyValues(keys).run((context) -> {
			BertClient client = context.getBean(BertClient.class);
			assertThat(client.blocking().call("calc", "infos")).hasToString("[{cache,[]},{dialect,[erlang]}]");
			assertThat(client.status().get(0).connections()).isZero();
			assertThatExceptionOfType(LimitExceededException.class)
				.isThrownBy(() -> client.blocking().call("calc", "echo", binary(new byte[2000])));
		});
	}

	@Test
	void addsNoClientUnasked() {
		this.runner.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(BertClient.class));
	}

	@Test
	void appliesCustomizersAndMeasures() {
		MeterRegistry meters = new SimpleMeterRegistry();
		ObservationRegistry observations = ObservationRegistry.create();
		observations.observationConfig().observationHandler(DefaultMeterObservationHandler.builder(meters).build());
		this.runner
			.withPropertyValues("bert.clients.maths.address=" + server.address(),
					"bert.clients.maths.token-term=<<\"secret\">>")
			.withBean(ObservationRegistry.class, () -> observations)
			.withBean(BertClientCustomizer.class, () -> (name, builder) -> builder.dialect(Dialect.ERLANG))
			.run((context) -> {
				context.getBean(MeterBinder.class).bindTo(meters);
				BertClient client = context.getBean(BertClient.class);
				assertThat(client.dialect()).isEqualTo(Dialect.ERLANG);
				assertThat(client.blocking().call("calc", "private")).isEqualTo(atom("welcome"));
				assertThat(
						meters.get("bert.client.calls").tags("client", "maths", "function", "private").timer().count())
					.isOne();
				assertThat(Stream.of("up", "connections", "in.flight", "queued")
					.map((name) -> meters.get("bert.client." + name)
						.tags("client", "maths", "address", server.address())
						.gauge()
						.value()))
					.containsExactly(1.0, 1.0, 0.0, 0.0);
			});
	}

	@Test
	void yieldsToTheApplicationsOwnBean() {
		Calculator own = new BertServiceProxyFactory(BertClient.create(server.address()), new BertMapper())
			.createClient(Calculator.class);
		this.runner.withUserConfiguration(Application.class)
			.withBean(Calculator.class, () -> own)
			.run((context) -> assertThat(context).getBean(Calculator.class).isSameAs(own));
	}

	@Test
	void saysWhichClientAnInterfaceLacks() {
		this.runner.withUserConfiguration(Application.class)
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.hasMessageContainingAll("Calculator", "Set bert.clients.maths.address"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			address=ftp://localhost | bert.clients.maths is wrong: Invalid address
			dialect=klingon | bert.clients.maths is wrong: the dialect 'klingon' is not one of [bert
			token= | bert.clients.maths is wrong: the token is empty
			token-term={hunter2 | bert.clients.maths is wrong: token-term is not an Erlang term
			ssl.bundle=absent | bert.clients.maths is wrong: there is no SSL bundle 'absent'
			max-connections=0 | bert.clients.maths is wrong: max-connections must be positive
			calltime=1s | bert.clients.maths.calltime
			""")
	void namesAWrongSetting(String setting, String message) {
		this.runner.withPropertyValues("bert.clients.maths.address=" + server.address())
			.withPropertyValues("bert.clients.maths." + setting)
			.run((context) -> assertThat(context).getFailure()
				.hasStackTraceContaining(message)
				.message()
				.doesNotContain("hunter2"));
	}

	@BertExchange(value = "calc", client = "maths")
	interface Calculator {

		long add(long x, long y);

		@BertExchange(value = "add", idempotent = true)
		Mono<Long> addLater(long x, long y);

	}

	@Configuration(proxyBeanMethods = false)
	@AutoConfigurationPackage
	static class Application {

	}

	record Caller(@Qualifier("maths") BertClient client) {
	}

}
