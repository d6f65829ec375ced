package io.bertgateway.spring.console;

import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.internal.web.FileRoutes;
import io.bertgateway.spring.web.BertRoutes;

/** The routes of {@code /bert/bert.js} and {@code /bert/console}. */
public final class ConsoleRoutes implements BertRoutes {

	private final FileRoutes files;

	private ConsoleRoutes(boolean withConsole) {
		this.files = new FileRoutes(withConsole);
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
		return (request) -> Mono.justOrEmpty(this.files.handlerOf(request.exchange().getRequest()))
			.map((handler) -> (same) -> ServerResponse.ok().build((exchange, context) -> handler.handle(exchange)));
	}

}
