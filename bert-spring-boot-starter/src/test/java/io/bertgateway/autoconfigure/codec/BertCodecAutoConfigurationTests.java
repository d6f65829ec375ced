package io.bertgateway.autoconfigure.codec;

import java.util.Map;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.boot.http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageHeaders;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.codec.BertHttpMessageConverter;
import io.bertgateway.spring.codec.BertMediaTypes;
import io.bertgateway.spring.codec.BertMessageConverter;
import io.bertgateway.testing.Erlang;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class BertCodecAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertCodecAutoConfiguration.class));

	@Test
	void theDefaultsAreTheLibrarys() {
		this.runner.run((context) -> assertThat(context.getBean(BertMapper.class))
			.extracting(BertMapper::dialect, BertMapper::limits)
			.containsExactly(Dialect.BERT, Limits.DEFAULT));
	}

	@Test
	void followsTheProperties() {
		this.runner
			.withPropertyValues("bert.codec.dialect=erlang", "bert.codec.compression=6",
					"bert.codec.limits.max-terms=9", "bert.codec.limits.max-integer-size=1KB")
			.run((context) -> {
				BertMapper mapper = context.getBean(BertMapper.class);
				assertThat(mapper.dialect()).isEqualTo(Dialect.ERLANG);
				assertThat(mapper.limits()).isEqualTo(Limits.builder().maxTerms(9).maxIntegerSize(1024).build());
				assertThat(mapper.writeValueAsBytes("a".repeat(1000))).startsWith(131, 80);
			});
	}

	@ParameterizedTest
	@CsvSource({ "dialect,json,bertgate", "compression,10,0 to 9", "limits.max-depth,0,must be positive" })
	void aWrongSettingIsNamed(String key, String value, String remedy) {
		this.runner.withPropertyValues("bert.codec." + key + "=" + value)
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.hasMessageContainingAll("bert.codec." + key, remedy));
	}

	@Test
	void followsCustomizersAndModules() {
		this.runner.withUserConfiguration(Customized.class)
			.withBean(JacksonModule.class,
					() -> new SimpleModule().addSerializer(Boolean.class, ToStringSerializer.instance))
			.run((context) -> assertThat(context.getBean(BertMapper.class).valueToTerm(ShopApplication.TEA))
				.isEqualTo(erl("#{inStock => <<\"true\">>, itemName => <<\"Tea\">>}")));
	}

	record Account(String userName, String passwordHash) {
	}

	public static class Vault {

		public String getKey() {
			return "s3cret";
		}

	}

	@JsonIgnoreProperties("passwordHash")
	interface WithoutHash {

	}

	@Test
	void hidesWhatTheJsonMapperHides() {
		this.runner.withConfiguration(AutoConfigurations.of(JacksonAutoConfiguration.class))
			.withPropertyValues("spring.jackson.visibility.getter=none")
			.withBean(JsonMapperBuilderCustomizer.class,
					() -> (json) -> json.addMixIn(Account.class, WithoutHash.class))
			.run((context) -> {
				BertMapper mapper = context.getBean(BertMapper.class);
				assertThat(mapper.valueToTerm(new Account("ada", "s3cret")).toString()).doesNotContain("s3cret");
				assertThat(mapper.termToValue(erl("#{user_name => a, password_hash => b}"), Account.class))
					.isEqualTo(new Account("a", null));
				assertThat(mapper.valueToTerm(new Vault())).isEqualTo(erl("#{}"));
			});
	}

	@Test
	void convertersUseTheApplicationsMapper() {
		this.runner.withBean(BertMapper.class, () -> BertMapper.builder().dialect(Dialect.BROWSER).build())
			.run((context) -> {
				Message<?> message = context.getBean(BertMessageConverter.class)
					.toMessage(true, new MessageHeaders(Map.of(MessageHeaders.CONTENT_TYPE, BertMediaTypes.BERT)));
				assertThat(message.getPayload()).isEqualTo(Erlang.bytes(131, 100, 0, 4, 't', 'r', 'u', 'e'));
			});
	}

	@Test
	void theApplicationsConverterReplacesOursAndStaysBehindJson() {
		BertHttpMessageConverter own = new BertHttpMessageConverter(new BertMapper());
		this.runner.withConfiguration(AutoConfigurations.of(HttpMessageConvertersAutoConfiguration.class))
			.withBean(BertHttpMessageConverter.class, () -> own)
			.run((context) -> {
				HttpMessageConverters.ClientBuilder builder = HttpMessageConverters.forClient();
				context.getBeanProvider(ClientHttpMessageConvertersCustomizer.class)
					.orderedStream()
					.forEach((customizer) -> customizer.customize(builder));
				assertThat(builder.build()).containsOnlyOnce(own).endsWith(own);
			});
	}

	@Test
	void anObjectMapperIsStillTheApplications() {
		this.runner.withBean(JsonMapper.class, JsonMapper::new)
			.run((context) -> assertThat(context.getBean(ObjectMapper.class)).isInstanceOf(JsonMapper.class));
	}

	@Test
	void convertersCanBeTurnedOff() {
		this.runner.withPropertyValues("bert.codec.converters-enabled=false")
			.run((context) -> assertThat(context).hasSingleBean(BertMapper.class)
				.doesNotHaveBean(CodecCustomizer.class)
				.doesNotHaveBean(ServerHttpMessageConvertersCustomizer.class)
				.doesNotHaveBean(BertMessageConverter.class));
	}

	@Test
	void optionalLibrariesMayBeMissing() {
		this.runner
			.withClassLoader(
					new FilteredClassLoader("org.springframework.messaging", "org.springframework.boot.http.converter"))
			.run((context) -> assertThat(context).hasSingleBean(CodecCustomizer.class)
				.doesNotHaveBean("bertMessageConverter")
				.doesNotHaveBean("bertMessageBrokerConfigurer"));
	}

	@Configuration(proxyBeanMethods = false)
	static class Customized {

		@Bean
		BertMapperBuilderCustomizer camelCase() {
			return (builder) -> builder.propertyNamingStrategy(PropertyNamingStrategies.LOWER_CAMEL_CASE);
		}

	}

}
