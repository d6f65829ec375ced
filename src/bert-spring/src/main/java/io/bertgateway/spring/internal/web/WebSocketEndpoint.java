package io.bertgateway.spring.internal.web;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.ClassUtils;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.spring.codec.BertMediaTypes;

/** Checks a handshake, and hands the server's connection to the gateway. */
final class WebSocketEndpoint implements WebHandler {

	private static final String VERSION_HEADER = "Sec-WebSocket-Version";

	private static final String VERSION = "13";

	private static final String KEY_HEADER = "Sec-WebSocket-Key";

	/** RFC 6455 has this follow the key. */
	private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

	private static final boolean NETTY = isPresent("reactor.netty.http.server.HttpServerRequest")
			&& isPresent("org.springframework.web.reactive.socket.server.WebSocketService");

	private static final boolean SERVLET = isPresent("jakarta.servlet.http.HttpServletRequest");

	private final WebTransports transports;

	private final WebCallers callers;

	private final Dialect dialect;

	private final Duration pingInterval;

	WebSocketEndpoint(WebTransports transports, WebCallers callers, Dialect dialect, Duration pingInterval) {
		this.transports = transports;
		this.callers = callers;
		this.dialect = dialect;
		this.pingInterval = pingInterval;
	}

	private static boolean isPresent(String className) {
		return ClassUtils.isPresent(className, WebSocketEndpoint.class.getClassLoader());
	}

	@Override
	public Mono<Void> handle(ServerWebExchange exchange) {
		return this.callers.identify(exchange)
			.flatMap((identity) -> upgrade(exchange, identity))
			.onErrorResume(BertRpcException.class, (refusal) -> refuse(exchange, refusal.error()));
	}

	// A failed WebSocket tells its page nothing, so the page may fetch the reason.
	private Mono<Void> refuse(ServerWebExchange exchange, BertError error) {
		HttpHeaders headers = exchange.getResponse().getHeaders();
		boolean sameForAll = error.code() == 400 || !this.callers.origins().allows(exchange.getRequest());
		if (sameForAll && headers.getAccessControlAllowOrigin() == null) {
			headers.setAccessControlAllowOrigin("*");
		}
		return WebCallers.refuse(exchange, error, BertMediaTypes.BERT);
	}

	private Mono<Void> upgrade(ServerWebExchange exchange, Identity identity) {
		HttpHeaders headers = exchange.getRequest().getHeaders();
		if (!"websocket".equalsIgnoreCase(headers.getUpgrade())) {
			return Mono.error(new BertProtocolException(400, "This route takes only WebSocket handshakes"));
		}
		if (!VERSION.equals(headers.getFirst(VERSION_HEADER))) {
			exchange.getResponse().getHeaders().set(VERSION_HEADER, VERSION);
			return Mono.error(new BertProtocolException(426, "The " + VERSION_HEADER + " must be " + VERSION));
		}
		String key = headers.getFirst(KEY_HEADER);
		if (key == null || headers.getConnection().stream().noneMatch("upgrade"::equalsIgnoreCase)) {
			return Mono
				.error(new BertProtocolException(400, "A handshake needs Connection: Upgrade and a " + KEY_HEADER));
		}
		ConversationSettings settings = ConversationSettings.of("websocket", exchange.getRequest().getRemoteAddress(),
				identity, this.dialect);
		Mono<Void> sessionEnd = SessionLogin.endOf(exchange, identity);
		Object request = ServerHttpRequestDecorator.getNativeRequest(exchange.getRequest());
		if (NETTY && NettyHandshake.isFor(request)) {
			return NettyHandshake.make(exchange, this.transports,
					(channel) -> this.transports.serveWebSocket(channel, settings, this.pingInterval, sessionEnd));
		}
		if (SERVLET && ServletContainers.upgrade(request,
				(channel) -> this.transports.adoptWebSocket(channel, settings, this.pingInterval, sessionEnd))) {
			return switchProtocols(exchange.getResponse(), key);
		}
		return Mono.error(new BertServerException(501,
				"WebSockets need Reactor Netty, Tomcat or Jetty 12.1: set bert.gateway.web.port"));
	}

	private static Mono<Void> switchProtocols(ServerHttpResponse response, String key) {
		byte[] digest;
		try {
			digest = MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(StandardCharsets.US_ASCII));
		}
		catch (NoSuchAlgorithmException ex) {
			return Mono.error(ex);
		}
		response.setStatusCode(HttpStatus.SWITCHING_PROTOCOLS);
		response.getHeaders().setUpgrade("websocket");
		response.getHeaders().setConnection("Upgrade");
		response.getHeaders().set("Sec-WebSocket-Accept", Base64.getEncoder().encodeToString(digest));
		return response.setComplete();
	}

}
