package io.bertgateway.spring.internal.web;

import java.util.Map;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.spring.codec.BertMediaTypes;

/** One request as a body, in the dialect that its media type names. */
record HttpEndpoint(WebTransports transports, WebCallers callers) implements WebHandler {

	@Override
	public Mono<Void> handle(ServerWebExchange exchange) {
		if (HttpMethod.POST.equals(exchange.getRequest().getMethod())) {
			return serve(exchange);
		}
		exchange.getResponse().getHeaders().setAllow(Set.of(HttpMethod.POST));
		return WebCallers.refuse(exchange, BertError.protocol(405, "Send the request as the body of a POST"),
				BertMediaTypes.BERT);
	}

	// No form can post these types, so a foreign page cannot spend its visitor's cookies.
	private Mono<Void> serve(ServerWebExchange exchange) {
		ServerHttpRequest request = exchange.getRequest();
		MediaType type = answerType(request.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE));
		if (type == null) {
			return WebCallers
				.refuse(exchange,
						BertError.protocol(415,
								"The Content-Type must be " + BertMediaTypes.BERT + " or " + BertMediaTypes.ERLANG
										+ ", and its dialect, if any, one of " + Dialect.builtIn()),
						BertMediaTypes.BERT);
		}
		return this.callers.identify(exchange)
			.flatMap((identity) -> this.transports.serveHttp(
					request.getBody().map(HttpEndpoint::take).doOnDiscard(DataBuffer.class, HttpEndpoint::release),
					request.getHeaders().getContentLength(),
					ConversationSettings.of("http", request.getRemoteAddress(), identity, WebCallers.dialectOf(type)),
					request.getHeaders()::getFirst, (answer) -> WebCallers.respond(exchange, answer, type)))
			.onErrorResume(BertRpcException.class, (refusal) -> WebCallers.refuse(exchange, refusal.error(), type));
	}

	/**
	 * Returns the request's type with no parameter but its dialect, or null if it is not
	 * ours.
	 */
	private static @Nullable MediaType answerType(@Nullable String contentType) {
		String[] parts = Objects.requireNonNullElse(contentType, "").split(";", -1);
		MediaType type = parts[0].strip().equalsIgnoreCase(BertMediaTypes.ERLANG_VALUE) ? BertMediaTypes.ERLANG
				: BertMediaTypes.BERT;
		if (!parts[0].strip().equalsIgnoreCase(type.toString())) {
			return null;
		}
		// Other parameters need not be well-formed, as they are never looked at.
		for (String parameter : parts) {
			String[] pair = parameter.split("=", 2);
			if (pair.length == 2 && pair[0].strip().equalsIgnoreCase("dialect")) {
				return Dialect.named(pair[1].strip().replace("\"", ""))
					.map((dialect) -> new MediaType(type, Map.of("dialect", dialect.name())))
					.orElse(null);
			}
		}
		return type;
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
