package io.bertgateway.spring.internal.web;

import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

/** What {@code /bert/bert.js} and {@code /bert/console} do on any server. */
public final class FileRoutes {

	private final StaticFiles files;

	private final boolean withConsole;

	public FileRoutes(boolean withConsole) {
		this.files = new StaticFiles(withConsole);
		this.withConsole = withConsole;
	}

	/** Returns what answers a request, or null if it is for no file. */
	public @Nullable WebHandler handlerOf(ServerHttpRequest request) {
		if (!HttpMethod.GET.equals(request.getMethod()) && !HttpMethod.HEAD.equals(request.getMethod())) {
			return null;
		}
		String path = request.getPath().pathWithinApplication().value();
		if (this.withConsole && path.equals("/bert/console/")) {
			return FileRoutes::redirect;
		}
		StaticFiles.Answer file = this.files.find(path, request.getURI().getRawQuery(),
				request.getHeaders().getValuesAsList(HttpHeaders.ACCEPT_ENCODING));
		return (file != null) ? (exchange) -> send(file, exchange) : null;
	}

	private static Mono<Void> redirect(ServerWebExchange exchange) {
		exchange.getResponse().setStatusCode(HttpStatus.TEMPORARY_REDIRECT);
		exchange.getResponse().getHeaders().setLocation(URI.create("../console"));
		return exchange.getResponse().setComplete();
	}

	private static Mono<Void> send(StaticFiles.Answer file, ServerWebExchange exchange) {
		ServerHttpResponse response = exchange.getResponse();
		file.headers().forEach((name, values) -> response.getHeaders().put(name, new ArrayList<>(values)));
		if (exchange.checkNotModified(file.headers().getETag(), Instant.ofEpochMilli(-1))) {
			return response.setComplete();
		}
		response.getHeaders().setContentLength(file.body().length);
		return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(file.body())));
	}

}
