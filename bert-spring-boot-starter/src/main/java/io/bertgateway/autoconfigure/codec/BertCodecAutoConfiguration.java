package io.bertgateway.autoconfigure.codec;

import java.util.List;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.json.ProblemDetailJacksonMixin;
import org.springframework.messaging.converter.AbstractMessageConverter;
import org.springframework.messaging.converter.MessageConverter;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.codec.BertCodecs;
import io.bertgateway.spring.codec.BertDecoder;
import io.bertgateway.spring.codec.BertEncoder;
import io.bertgateway.spring.codec.BertHttpMessageConverter;
import io.bertgateway.spring.codec.BertMessageConverter;

/**
 * A {@link BertMapper}, and converters that use it. Each gives way to a bean of the
 * application's, and none is chosen over another {@code ObjectMapper} or converter.
 */
@AutoConfiguration
@EnableConfigurationProperties(BertCodecProperties.class)
public final class BertCodecAutoConfiguration {

	private static final String CONVERTERS_ENABLED = "bert.codec.converters-enabled";

	@Bean
	@Fallback
	@ConditionalOnMissingBean
	BertMapper bertMapper(BertCodecProperties properties, ObjectProvider<JacksonModule> modules,
			ObjectProvider<JsonMapper> json, ObjectProvider<BertMapperBuilderCustomizer> customizers) {
		BertMapper.Builder builder = BertMapper.builder().addModules(modules.orderedStream().toList());
		JsonMapper followed = json.getIfUnique();
		if (followed != null) {
			inherit(followed, builder);
		}
		else if (json.stream().findAny().isPresent()) {
			System.getLogger(BertCodecAutoConfiguration.class.getName())
				.log(System.Logger.Level.WARNING,
						"There are several JsonMapper beans, so BERT does not hide what their mix-ins, filters and "
								+ "visibility hide. Mark the one that BERT should follow as @Primary.");
		}
		properties.applyTo(builder);
		customizers.orderedStream().forEach((customizer) -> customizer.customize(builder));
		return builder.build();
	}

	private static void inherit(JsonMapper json, BertMapper.Builder builder) {
		builder.inheritFrom(json);
		// Spring's mix-in hides nothing: it gives the report the shape of RFC 9457's
		// JSON.
		if (json.serializationConfig().findMixInClassFor(ProblemDetail.class) == ProblemDetailJacksonMixin.class) {
			builder.addMixIn(ProblemDetail.class, NoMixIn.class);
		}
	}

	private interface NoMixIn {

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(CodecCustomizer.class)
	@ConditionalOnBooleanProperty(name = CONVERTERS_ENABLED, matchIfMissing = true)
	static class Reactive {

		@Bean
		CodecCustomizer bertCodecCustomizer(BertMapper mapper, ObjectProvider<BertEncoder> encoder,
				ObjectProvider<BertDecoder> decoder) {
			// Each server and client has a buffer limit of its own, and so its own
			// decoder.
			BertEncoder shared = encoder.getIfAvailable(() -> new BertEncoder(mapper));
			return (configurer) -> BertCodecs.register(configurer, shared,
					decoder.getIfAvailable(() -> new BertDecoder(mapper)));
		}

	}

	// The converter is no bean, since Spring Boot would put one ahead of JSON.
	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ServerHttpMessageConvertersCustomizer.class)
	@ConditionalOnBooleanProperty(name = CONVERTERS_ENABLED, matchIfMissing = true)
	static class Blocking {

		private final BertHttpMessageConverter converter;

		Blocking(BertMapper mapper, ObjectProvider<BertHttpMessageConverter> own) {
			this.converter = own.getIfAvailable(() -> new BertHttpMessageConverter(mapper));
		}

		@Bean
		ServerHttpMessageConvertersCustomizer bertServerConvertersCustomizer() {
			return (builder) -> builder.configureMessageConvertersList(this.converter::addTo);
		}

		@Bean
		ClientHttpMessageConvertersCustomizer bertClientConvertersCustomizer() {
			return (builder) -> builder.configureMessageConvertersList(this.converter::addTo);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(AbstractMessageConverter.class)
	@ConditionalOnBooleanProperty(name = CONVERTERS_ENABLED, matchIfMissing = true)
	static class Messaging {

		@Bean
		@Fallback
		@ConditionalOnMissingBean
		BertMessageConverter bertMessageConverter(BertMapper mapper) {
			return new BertMessageConverter(mapper);
		}

		@Configuration(proxyBeanMethods = false)
		@ConditionalOnClass(WebSocketMessageBrokerConfigurer.class)
		static class Stomp {

			@Bean
			WebSocketMessageBrokerConfigurer bertMessageBrokerConfigurer(BertMessageConverter converter) {
				return new WebSocketMessageBrokerConfigurer() {
					@Override
					public boolean configureMessageConverters(List<MessageConverter> converters) {
						converters.add(converter);
						return true;
					}
				};
			}

		}

	}

}
