package io.bertgateway.spring.console;

import java.net.URI;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.web.BertRoutes;

/** The routes of {@code /bert/bert.js} and {@code /bert/console}. */
public final class ConsoleRoutes implements BertRoutes {

	private final StaticFiles files;

	private final boolean withConsole;

	private ConsoleRoutes(boolean withConsole) {
		this.files = new StaticFiles(withConsole);
		this.withConsole = withConsole;
	}

	/** Returns the routes of the JavaScript client alone. */
	public static ConsoleRoutes clientOnly() {
		return new ConsoleRoutes(false);
	}

	/** Returns the routes of the JavaScript client and the console. */
	public static ConsoleRoutes withConsole() {
		return new ConsoleRoutes(true);
	}

	@Override
	public RouterFunction<ServerResponse> routes() {
		return (request) -> Mono.justOrEmpty(handlerOf(request));
	}

	private @Nullable HandlerFunction<ServerResponse> handlerOf(ServerRequest request) {
		if (!HttpMethod.GET.equals(request.method()) && !HttpMethod.HEAD.equals(request.method())) {
			return null;
		}
		String path = request.requestPath().pathWithinApplication().value();
		if (this.withConsole && path.equals("/bert/console/")) {
			return (same) -> ServerResponse.temporaryRedirect(URI.create("../console")).build();
		}
		StaticFiles.Answer file = this.files.find(path, request.uri().getRawQuery(),
				request.headers().header(HttpHeaders.ACCEPT_ENCODING));
		return (file != null) ? (
				same) -> ServerResponse.ok().headers((headers) -> headers.addAll(file.headers())).bodyValue(file.body())
				: null;
	}

}
