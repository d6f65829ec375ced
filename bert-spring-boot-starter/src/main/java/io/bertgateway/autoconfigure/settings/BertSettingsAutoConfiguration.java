package io.bertgateway.autoconfigure.settings;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

import io.bertgateway.autoconfigure.internal.BootVersion;

/**
 * Checks the keys and values under {@code bert}. It comes first, since a misspelt key
 * often explains a later failure.
 */
@AutoConfiguration
@AutoConfigureOrder(Ordered.HIGHEST_PRECEDENCE)
public final class BertSettingsAutoConfiguration {

	private static final String JACKSON_2_MAPPER = "com.fasterxml.jackson.databind.ObjectMapper";

	// An ordinary bean, so that it does not run in an AOT build, which has no secrets.
	@Bean
	@Lazy(false)
	InitializingBean bertSettingsCheck(ConfigurableApplicationContext context) {
		return () -> {
			List<String> prefixes = Stream.of(context.getBeanNamesForAnnotation(ConfigurationProperties.class))
				.map((name) -> context.findAnnotationOnBean(name, ConfigurationProperties.class, false))
				.filter(Objects::nonNull)
				.map(ConfigurationProperties::prefix)
				.toList();
			Settings settings = new Settings(context.getEnvironment());
			Findings findings = new Findings();
			new UnknownKeys(settings, prefixes).check(findings);
			new DoubtfulValues(settings).check(findings);
			if (BootVersion.isThree()) {
				findings
					.warn("On Spring Boot 3, BERT Gateway adds no converters to controllers, no Meta.schema() and no health"
							+ " indicators, and cannot follow the application's Jackson 2 mapper: only annotations hide a field",
							"Move to Spring Boot 4 for these");
			}
			else {
				warnOfJackson2(context, findings);
			}
			findings.report();
		};
	}

	// Jackson 2 on the class path proves nothing: many libraries bring it along.
	private static void warnOfJackson2(ConfigurableApplicationContext context, Findings findings) {
		ClassLoader loader = context.getClassLoader();
		if (!ClassUtils.isPresent(JACKSON_2_MAPPER, loader)) {
			return;
		}
		String[] mappers = context.getBeanNamesForType(ClassUtils.resolveClassName(JACKSON_2_MAPPER, loader), true,
				false);
		if (mappers.length > 0) {
			findings.warn(
					"BERT Gateway cannot follow a Jackson 2 ObjectMapper (" + String.join(", ", mappers)
							+ "): what its mix-ins, visibility rules and serializers hide is shown in BERT,"
							+ " by functions and controllers alike",
					"Give the Jackson 3 JsonMapper the same rules, in a JsonMapperBuilderCustomizer");
		}
	}

}
