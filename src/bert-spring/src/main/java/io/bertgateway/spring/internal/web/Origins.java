package io.bertgateway.spring.internal.web;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.CorsUtils;

/**
 * Decides which pages may call. A page cannot set the headers of a proxy, so they are
 * believed here: whoever can forge them can leave the origin out as well.
 */
final class Origins {

	private static final Pattern FORWARDED_HOST = Pattern.compile("(?i)\\bhost=\"?([^;,\"]+)");

	private final CorsConfiguration foreign = new CorsConfiguration();

	private final RefusedOrigins refused = new RefusedOrigins();

	private final boolean everyone;

	Origins(List<String> allowed) {
		this.foreign.setAllowedOriginPatterns(allowed);
		this.everyone = allowed.contains(CorsConfiguration.ALL);
	}

	boolean allows(ServerHttpRequest request) {
		String origin = request.getHeaders().getOrigin();
		if (origin == null || this.foreign.checkOrigin(origin) != null || isOwn(origin, request)) {
			return true;
		}
		this.refused.add(origin);
		return false;
	}

	/**
	 * A wildcard lets every page call, but not as the visitor whose cookies it would
	 * carry.
	 */
	boolean mayUseCookies(ServerHttpRequest request) {
		String origin = request.getHeaders().getOrigin();
		return !this.everyone || origin == null || isOwn(origin, request);
	}

	/** Returns null for a foreign request, which its route refuses with an error term. */
	@Nullable CorsConfiguration corsFor(ServerHttpRequest request) {
		CorsConfiguration cors = new CorsConfiguration();
		String origin = request.getHeaders().getOrigin();
		if (origin != null && allows(request)) {
			cors.addAllowedOrigin(origin);
			cors.addAllowedMethod(HttpMethod.POST);
			cors.addAllowedHeader(CorsConfiguration.ALL);
			cors.setAllowCredentials(!this.everyone);
			cors.setMaxAge(Duration.ofMinutes(30));
			return cors;
		}
		return CorsUtils.isPreFlightRequest(request) ? cors : null;
	}

	private static boolean isOwn(String origin, ServerHttpRequest request) {
		HttpHeaders headers = request.getHeaders();
		boolean secure = origin.startsWith("https://");
		if (!secure && (!origin.startsWith("http://") || request.getSslInfo() != null
				|| "https".equals(request.getURI().getScheme())
				|| "https".equals(first(headers, "X-Forwarded-Proto")))) {
			return false;
		}
		String defaultPort = secure ? "443" : "80";
		String wanted = withPort(origin.substring(origin.indexOf("//") + 2), defaultPort);
		Matcher forwarded = FORWARDED_HOST.matcher(Objects.requireNonNullElse(headers.getFirst("Forwarded"), ""));
		String port = Objects.requireNonNullElse(first(headers, "X-Forwarded-Port"), defaultPort);
		return Stream
			.of(headers.getFirst(HttpHeaders.HOST), request.getURI().getRawAuthority(),
					first(headers, "X-Forwarded-Host"), forwarded.find() ? forwarded.group(1) : null)
			.anyMatch((host) -> host != null && withPort(host, port).equalsIgnoreCase(wanted));
	}

	private static @Nullable String first(HttpHeaders headers, String name) {
		String values = headers.getFirst(name);
		return (values != null) ? values.split(",", 2)[0].strip() : null;
	}

	private static String withPort(String host, String port) {
		return (host.lastIndexOf(':') > host.lastIndexOf(']')) ? host : host + ":" + port;
	}

}
