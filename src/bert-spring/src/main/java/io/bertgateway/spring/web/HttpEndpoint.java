package io.bertgateway.spring.web;

import java.util.Objects;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.transport.WebTransports;

/** One request as a body, in the dialect that its media type names. */
record HttpEndpoint(WebTransports transports,
		WebCallers callers) implements HandlerFunction<ServerResponse>, CorsConfigurationSource {

	@Override
	public @Nullable CorsConfiguration getCorsConfiguration(ServerWebExchange exchange) {
		return this.callers.origins().corsFor(exchange.getRequest());
	}

	@Override
	public Mono<ServerResponse> handle(ServerRequest request) {
		return ServerResponse.ok().build((exchange, context) -> serve(exchange));
	}

	static Mono<ServerResponse> refuseMethod(ServerRequest request) {
		return ServerResponse.ok()
			.allow(HttpMethod.POST)
			.build((exchange, context) -> WebCallers.refuse(exchange,
					BertError.protocol(405, "Send the request as the body of a POST"), WebCallers.BERT));
	}

	// No form can post these types, so a foreign page cannot spend its visitor's cookies.
	private Mono<Void> serve(ServerWebExchange exchange) {
		ServerHttpRequest request = exchange.getRequest();
		String declared = Objects.requireNonNullElse(request.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE), "")
			.split(";", 2)[0].strip();
		MediaType type = declared.equalsIgnoreCase(WebCallers.ERLANG.toString()) ? WebCallers.ERLANG : WebCallers.BERT;
		if (!declared.equalsIgnoreCase(type.toString())) {
			return WebCallers.refuse(exchange,
					BertError.protocol(415, "The Content-Type must be " + WebCallers.BERT + " or " + WebCallers.ERLANG),
					type);
		}
		return this.callers.identify(exchange)
			.flatMap((identity) -> this.transports.serveHttp(
					request.getBody().map(HttpEndpoint::take).doOnDiscard(DataBuffer.class, HttpEndpoint::release),
					request.getHeaders().getContentLength(),
					ConversationSettings.of("http", request.getRemoteAddress(), identity, WebCallers.dialectOf(type)),
					request.getHeaders()::getFirst, (answer) -> WebCallers.respond(exchange, answer, type)))
			.onErrorResume(BertRpcException.class, (refusal) -> WebCallers.refuse(exchange, refusal.error(), type));
	}

	private static byte[] take(DataBuffer buffer) {
		byte[] bytes = new byte[buffer.readableByteCount()];
		DataBufferUtils.release(buffer.read(bytes));
		return bytes;
	}

	// A reference to this method would bind to a class that only Spring 7.1 has.
	private static void release(DataBuffer buffer) {
		DataBufferUtils.release(buffer);
	}

}
