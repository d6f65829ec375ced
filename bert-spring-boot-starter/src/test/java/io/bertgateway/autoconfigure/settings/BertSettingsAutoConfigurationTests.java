package io.bertgateway.autoconfigure.settings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;

import com.fasterxml.jackson.databind.ObjectMapper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.spring.BertConfigurationException;

import static org.assertj.core.api.Assertions.assertThat;

/** Settings as people write them, in a YAML file and in the environment. */
class BertSettingsAutoConfigurationTests {

	private final Logger logger = Logger.getLogger(BertSettingsAutoConfiguration.class.getName());

	private final List<String> warnings = new ArrayList<>();

	private ApplicationContextRunner runner = new ApplicationContextRunner()
		.withInitializer(
				(context) -> context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
		.withConfiguration(AutoConfigurations.of(BertSettingsAutoConfiguration.class));

	@BeforeEach
	void listen() {
		this.logger.setFilter((record) -> !this.warnings.add(record.getMessage()));
	}

	@AfterEach
	void stopListening() {
		this.logger.setFilter(null);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			gateway.modules: [{name: M, upstream: x, function: add/2}] | modules[n].functions
			gateway.modules: [{name: M, command: x, whitelist: [add]}] | modules[0].whitelist[0]
			gateway.tcp.ssl.bundel: x | nearest is bert.gateway.tcp.ssl.bundle
			gateway.tcp.ssl.enabled: true | bert.gateway.tcp.ssl.enabled
			gateway.tcp.tls.bundle: x | nearest is bert.gateway.tcp.ssl.bundle
			gateway.ssl.bundle: x | ssl.bundle
			gatway.tcp.ssl.bundle: x | nearest is bert.gateway.tcp.ssl.bundle
			tcp.address: 127.0.0.1 | nearest is bert.gateway.tcp.address
			gateway.listeners: [{port: 1, adress: 127.0.0.1}] | nearest is bert.gateway.listeners[n].address
			gateway.limits.rates: 5 | nearest is bert.gateway.limits.rate
			gateway.rate: 5 | nearest is bert.gateway.limits.rate
			gateway.limits.calls-per-second: 5 | calls-per-second
			gateway.errors.details: none | nearest is bert.gateway.errors.detail
			gateway.enable: false | nearest is bert.gateway.enabled
			gateway.redis.uri: redis://x | nearest is bert.gateway.redis.url
			codec.limit.max-depth: 5 | nearest is bert.codec.limits.max-depth
			""")
	void stopsAtAKeyThatWasMeantToProtect(String yaml, String message) {
		assertThat(start(yaml)).contains("is not a setting", "(application.yml, line 2)", message);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					gateway.tcp.dialekt: erlang | nearest is bert.gateway.tcp.dialect
					gateway.console.enable: true | nearest is bert.gateway.console.enabled
					gateway.modules: [{name: M, command: x, functions: f, worker: 2}] | nearest is bert.gateway.modules[n].workers
					model.path: /models | bert.model.path (application.yml, line 2) is not a setting
					gateway: {enabled: false, limits.rates: 5} | nearest is bert.gateway.limits.rate
					gateway.limits.call-timeout: 30 | is 30, which means milliseconds. Write 30s
					clients.shop.connect-timeout: "${WAIT:5}" | is 5, which means milliseconds
					gateway.limits.max-message-size: 32 | is 32, which means bytes
					gateway.tokens: [{name: a, secret: 0123456}] | was read as a number
					gateway.modules: [{name: M, cookie: off}] | was read as a number or a boolean
					gateway.tcp.address: "${BIND:}" | is empty, so its default applies
					gateway.tcp.ssl.client-auth: | is empty, so its default applies
					""")
	void warnsOfTheRest(String yaml, String message) {
		assertThat(start(yaml)).isNull();
		assertThat(this.warnings).singleElement().asString().contains(message);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			clients.shop: {address: "tcp://127.0.0.1:1", tokn: hunter2} | nearest is bert.clients.*.token
			clients.shop: {address: "tcp://127.0.0.1:1", password: hunter2} | bert.clients.shop.password
			gateway.tokens: hunter2 | is a plain value
			gateway.tokens: [hunter2] | is a plain value
			""")
	void stopsAtASecretInTheWrongPlaceWithoutShowingIt(String yaml, String message) {
		this.runner = this.runner.withConfiguration(
				AutoConfigurations.of(BertClientAutoConfiguration.class, BertGatewayAutoConfiguration.class));
		assertThat(start(yaml)).contains(message).doesNotContain("hunter2");
	}

	@Test
	void checksVariablesToo() {
		assertThat(start("", "BERT_GATEWAY_TCP_SSL_BUNDEL=x")).contains("BERT_GATEWAY_TCP_SSL_BUNDEL is not a setting");
		assertThat(start("", "BERT_GATEWAY_LIMITS_MAX_MESSAGESIZE=1MB")).contains("limits.max-message-size");
		assertThat(start("", "BERT_CLIENTS_SHOP_SSL_BUNDEL=x")).contains("nearest is bert.clients.*.ssl.bundle");
		assertThat(start("", "BERT_GATEWAY_MODULES_0_FUNCTIONS=")).contains("FUNCTIONS is empty");
	}

	@Test
	void isSilentAboutWhatIsRight() {
		this.runner = this.runner.withBean(Model.class);
		assertThat(start("""
				{model.path: /models, clients.my-shop: {address: [a, b], headers: {X-Api.Key: k}},
				 gateway: {limits: , publicModules: [], grace-period: 20000, tcp.proxy_protocol: true,
				  modules: [{name: M, upstream: [a], functions: [f, g]}],
				  tokens: [{name: a, secret: "${BERT_GATEWAY_TOKEN:-}"}, {name: b, secret: "$2a$10$x"},
				   {name: c, secret: "0123456"}, {name: d, secret: "${BERT_GATEWAY_TOKEN:${OTHER:-}}"}]}}""",
				"BERT_GATEWAY_TOKEN=t", "BERT_GATEWAY_LIMITS_MAXINFLIGHT=1", "BERT_GATEWAY_LIMITS_MAX_CASTS=1",
				"BERT_CLIENTS_MY_SHOP_CALL_TIMEOUT=1s", "BERT_GATEWAY_LISTENERS_0_OPENMODULES_1=M", "BERT_BASE_DIR=/x",
				"BERT_GATEWAY_PORT=tcp://10.0.0.1:8080", "BERT_GATEWAY_SERVICE_HOST=10.0.0.1",
				"BERT_GATEWAY_SERVICE_PORT=8080", "BERT_GATEWAY_SERVICE_PORT_BERT_TLS=9484",
				"BERT_GATEWAY_PORT_8080_TCP=tcp://10.0.0.1:8080", "BERT_GATEWAY_PORT_8080_TCP_ADDR=10.0.0.1",
				"BERT_GATEWAY_REDIS_PORT=tcp://10.0.0.2:6379", "BERT_GATEWAY_REDIS_PORT_6379_TCP_PROTO=tcp"))
			.isNull();
		assertThat(this.warnings).isEmpty();
	}

	@Test
	void knowsEveryKeyThatIdesAreToldOf() {
		List<String> described = JsonMapper.shared()
			.readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
			.get("properties")
			.valueStream()
			.map((property) -> property.get("name").asString())
			.filter((name) -> name.startsWith("bert."))
			.toList();
		assertThat(KnownKey.ALL).extracting(KnownKey::name).containsAll(described);
	}

	@ParameterizedTest
	@ValueSource(strings = { "[]", "", "'${FUNCTIONS:}'", "' , '", "['']" })
	void refusesAnEmptyListOfFunctions(String value) {
		assertThat(start("gateway.modules: [{name: M, upstream: x, functions: " + value + " }]"))
			.contains("bert.gateway.modules[0].functions", "is empty");
	}

	@ParameterizedTest
	@ValueSource(strings = { "${TOKEN:-}", "${TOKEN:-hunter2}", "${TOKEN:?hunter2}", "${indirect}", "$TOKEN", "$token",
			"$(TOKEN)", "${TOKEN}", "%TOKEN%", "{{ token }}", "@token@" })
	void refusesASecretThatIsAnUnsetVariable(String value) {
		for (String yaml : List.of("gateway.tokens: [{name: a, secret: '%s'}]", "clients.shop.cookie: '%s'")) {
			assertThat(start(yaml.formatted(value), "INDIRECT=${TOKEN:-}")).contains("write it as ${NAME}")
				.doesNotContain("hunter2");
		}
	}

	@Test
	void judgesOnlyTheValueThatCounts() {
		assertThat(start("gateway.tokens: [{name: a, secret: $TOKEN}]", "BERT_GATEWAY_TOKENS_0_NAME=a",
				"BERT_GATEWAY_TOKENS_0_SECRET=s"))
			.isNull();
		assertThat(start("gateway: {enabled: false, tokens: [{name: a, secret: $TOKEN}]}")).isNull();
		assertThat(this.warnings).isEmpty();
	}

	@Test
	void warnsWhereAnOverriddenListLosesAProtection() {
		assertThat(start("gateway.listeners: [{port: 1, ssl.bundle: own}]", "BERT_GATEWAY_LISTENERS_0_PORT=2"))
			.isNull();
		assertThat(this.warnings).singleElement()
			.asString()
			.contains("listeners[0].ssl.bundle", "BERT_GATEWAY_LISTENERS_0_PORT replaces the whole list");
	}

	@Test
	void warnsOfAJackson2MapperButNotOfTheLibraryAlone() {
		assertThat(start("gateway.tcp.port: 1")).isNull();
		assertThat(this.warnings).isEmpty();
		this.runner = this.runner.withBean("legacyMapper", ObjectMapper.class, ObjectMapper::new);
		assertThat(start("gateway.tcp.port: 1")).isNull();
		assertThat(this.warnings).singleElement()
			.asString()
			.contains("Jackson 2 ObjectMapper (legacyMapper)", "JsonMapperBuilderCustomizer");
	}

	/** Returns why the application did not start, or null. */
	private String start(String yaml, String... variables) {
		Map<String, Object> environment = new LinkedHashMap<>();
		for (String variable : variables) {
			environment.put(variable.split("=", 2)[0], variable.split("=", 2)[1]);
		}
		List<String> failure = new ArrayList<>();
		this.runner.withInitializer((context) -> {
			MutablePropertySources sources = context.getEnvironment().getPropertySources();
			String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
			sources.replace(name, new SystemEnvironmentPropertySource(name, environment));
			try {
				new YamlPropertySourceLoader().load("yaml", file("bert:\n" + yaml.indent(2))).forEach(sources::addLast);
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}).run((context) -> {
			if (context.getStartupFailure() != null) {
				Throwable cause = NestedExceptionUtils.getMostSpecificCause(context.getStartupFailure());
				assertThat(cause).isInstanceOf(BertConfigurationException.class);
				failure.add(cause.getMessage());
			}
		});
		return failure.isEmpty() ? null : failure.get(0);
	}

	private static ByteArrayResource file(String text) {
		return new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8)) {
			@Override
			public String getFilename() {
				return "application.yml";
			}
		};
	}

	@ConfigurationProperties("bert.model")
	static class Model {

	}

}
