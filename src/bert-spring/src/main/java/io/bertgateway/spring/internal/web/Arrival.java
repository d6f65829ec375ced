package io.bertgateway.spring.internal.web;

import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * A request as it came, before a server or a filter believed its forwarded headers.
 *
 * @param peer the other end of the connection, if that has an IP address
 * @param headers gives the lines of a forwarded header
 */
public record Arrival(@Nullable InetSocketAddress peer, Function<String, List<String>> headers) {

	/** Notes what a request says now. */
	static Arrival of(HttpServletRequest request, @Nullable InetSocketAddress peer) {
		List<String> forwarded = Collections.list(request.getHeaders("Forwarded"));
		List<String> forwardedFor = Collections.list(request.getHeaders("X-Forwarded-For"));
		return new Arrival(peer, (name) -> name.equalsIgnoreCase("Forwarded") ? forwarded
				: name.equalsIgnoreCase("X-Forwarded-For") ? forwardedFor : List.of());
	}

	public static Arrival of(HttpHeaders headers, @Nullable InetSocketAddress peer) {
		// The methods that look up a header's lines differ between Spring 6 and 7.
		return new Arrival(peer,
				(name) -> headers.headerSet()
					.stream()
					.filter((header) -> header.getKey().equalsIgnoreCase(name))
					.flatMap((header) -> header.getValue().stream())
					.toList());
	}

}
