package io.bertgateway.autoconfigure.client;

import java.util.Optional;

import io.micrometer.observation.ObservationRegistry;
import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.boot.ssl.NoSuchSslBundleException;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.env.Environment;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.rpc.client.BertClient;

/**
 * Builds clients from properties, with the application's SSL bundles, observation
 * registry and {@link BertClientCustomizer}s.
 */
public final class BertClientFactory {

	private final BeanFactory beans;

	private final Environment environment;

	BertClientFactory(BeanFactory beans, Environment environment) {
		this.beans = beans;
		this.environment = environment;
	}

	/**
	 * Returns a new client, which the caller closes.
	 * @throws IllegalArgumentException if a property is wrong
	 */
	public BertClient create(String name, BertClientProperties properties) {
		BertClient.Builder builder = BertClient.builder()
			.name(name)
			.address(properties.getAddress().toArray(String[]::new))
			.announceDialect(properties.isAnnounceDialect())
			.multiplex(properties.isMultiplex())
			.keepAlive(properties.isKeepAlive())
			.maxConnections(properties.getMaxConnections())
			.maxInFlight(properties.getMaxInFlight())
			.maxQueued(properties.getMaxQueued())
			.connectTimeout(properties.getConnectTimeout())
			.callTimeout(properties.getCallTimeout())
			.idleTimeout(properties.getIdleTimeout())
			.maxBackoff(properties.getMaxBackoff())
			.cacheSize(properties.getCacheSize().toBytes())
			.limits(Limits.builder().maxMessageSize(properties.getMaxMessageSize().toBytes()).build());
		properties.getHeaders().forEach(builder::header);
		Optional.ofNullable(properties.getDialect()).map(this::dialect).ifPresent(builder::dialect);
		Optional.ofNullable(secret("cookie", properties.getCookie())).ifPresent(builder::cookie);
		Optional.ofNullable(this.environment.getProperty("ERL_EPMD_PORT", Integer.class)).ifPresent(builder::epmdPort);
		Optional.ofNullable(properties.getEpmdPort()).ifPresent(builder::epmdPort);
		Optional.ofNullable(properties.getSsl().getBundle()).map(this::sslContext).ifPresent(builder::sslContext);
		Term token = token(properties);
		if (token != null) {
			builder.token(token);
		}
		this.beans.getBeanProvider(ObservationRegistry.class).ifUnique(builder::observationRegistry);
		this.beans.getBeanProvider(BertClientCustomizer.class)
			.orderedStream()
			.forEach((customizer) -> customizer.customize(name, builder));
		return builder.build();
	}

	private Dialect dialect(String name) {
		return Dialect.named(name)
			.or(() -> this.beans.getBeanProvider(Dialect.class)
				.stream()
				.filter((dialect) -> dialect.name().equals(name))
				.findFirst())
			.orElseThrow(() -> new IllegalArgumentException(
					"the dialect '" + name + "' is not one of " + Dialect.builtIn()));
	}

	private static @Nullable Term token(BertClientProperties properties) {
		String token = secret("token", properties.getToken());
		String term = secret("token-term", properties.getTokenTerm());
		if (token != null && term != null) {
			throw new IllegalArgumentException("set token or token-term, not both");
		}

		if (term == null) {
			return (token != null) ? Term.binary(token) : null;
		}
		try {
			return TermParser.withLimits(Limits.DEFAULT).parse(term);
		}
		catch (TermException ex) {
			// The parser's message would quote the secret.
			throw new IllegalArgumentException(
					"token-term is not an Erlang term, such as an_atom or {<<\"user\">>, <<\"password\">>}");
		}
	}

	/** Spring Boot leaves a placeholder that it cannot resolve as it is. */
	private static @Nullable String secret(String key, @Nullable String value) {
		if (value != null && value.isBlank()) {
			throw new IllegalArgumentException("the " + key + " is empty: set it, or leave the key out");
		}
		if (value != null && value.matches("(<<\")?\\$\\{[\\w.-]+}(\">>)?")) {
			throw new IllegalArgumentException("the " + key + " refers to " + value + ", which is not set");
		}
		return value;
	}

	private SslContext sslContext(String name) {
		try {
			return new ReloadingSslContext(this.beans.getBean(SslBundles.class), name);
		}
		catch (NoSuchSslBundleException | NoSuchBeanDefinitionException ex) {
			throw new IllegalArgumentException(
					"there is no SSL bundle '" + name + "': define it under spring.ssl.bundle", ex);
		}
	}

}
