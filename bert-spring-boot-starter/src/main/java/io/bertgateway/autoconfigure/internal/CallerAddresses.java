package io.bertgateway.autoconfigure.internal;

import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.web.server.adapter.ForwardedHeaderTransformer;

/**
 * Finds the address by which a web request's limits count, on either web stack. A
 * forwarded header is believed only if the user has said so, and not, as by Spring Boot,
 * because the application runs in a cloud.
 */
public final class CallerAddresses {

	private static final System.Logger logger = System.getLogger(CallerAddresses.class.getName());

	private static final String FORWARDED = "server.request.header.forwarded.";

	private final boolean asked;

	private final boolean rfc7239;

	private final boolean usePrefix;

	/** Null where the server's own idea of the address stands. */
	private final @Nullable TrustedProxies proxies;

	private final boolean unlisted;

	public CallerAddresses(ApplicationContext context, List<String> trustedProxies) {
		// As text, since the types of these keys came only with Spring Boot 4.2.
		Binder binder = Binder.get(context.getEnvironment());
		String strategy = binder.bind(FORWARDED + "strategy", String.class)
			.orElseGet(() -> binder.bind("server.forward-headers-strategy", String.class).orElse(""));
		this.asked = !List.of("", "none").contains(strategy.strip().toLowerCase(Locale.ROOT));
		this.rfc7239 = binder.bind(FORWARDED + "naming", String.class).orElse("").contains("7239");
		this.usePrefix = binder.bind(FORWARDED + "use-prefix", Boolean.class).orElse(false);
		this.unlisted = trustedProxies.isEmpty();
		CloudPlatform cloud = CloudPlatform.getActive(context.getEnvironment());
		boolean deduced = strategy.isBlank() && cloud != null && cloud.isUsingForwardHeaders()
				&& context.getBeanProvider(ForwardedHeaderTransformer.class)
					.stream()
					.allMatch(ForwardedHeaderTransformer::isRemoveOnly);
		this.proxies = (deduced || !this.unlisted) ? new TrustedProxies(trustedProxies, this.rfc7239) : null;
	}

	/** Tells whether the user has named a strategy that reads forwarded headers. */
	public boolean isAsked() {
		return this.asked;
	}

	public boolean isRfc7239() {
		return this.rfc7239;
	}

	public boolean usesPrefix() {
		return this.usePrefix;
	}

	/** Says what follows from listing no proxies, where there seem to be some. */
	public void report() {
		if (this.unlisted && this.asked) {
			logger.log(Level.WARNING, "Forwarded headers are believed from every peer, so a caller can name any "
					+ "address unless a proxy replaces them. List your proxies in bert.gateway.trusted-proxies");
		}
		else if (this.unlisted && this.proxies != null) {
			logger.log(Level.INFO, "BERT gateway believes no forwarded header, so the callers behind a proxy share "
					+ "its address and its limits. List your proxies in bert.gateway.trusted-proxies");
		}
	}

	/**
	 * Returns the caller's address.
	 * @param reported what the server or the framework makes of the request
	 * @param peer the other end of the connection, if the server still tells it
	 * @param headers gives the lines of a header, as they arrived
	 */
	public InetSocketAddress callerOf(InetSocketAddress reported, @Nullable InetSocketAddress peer,
			Function<String, List<String>> headers) {
		// Spring leaves a forwarded address as text, which has no /64 to count by.
		InetSocketAddress named = reported.isUnresolved() ? TrustedProxies.literal(reported.getHostString()) : reported;
		InetSocketAddress nearest = (peer != null) ? peer : (named != null) ? named : reported;
		if (this.proxies != null) {
			return this.proxies.callerBehind(nearest, headers.apply(this.proxies.header()));
		}
		return (named != null) ? named : nearest;
	}

}
