package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collections;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.reactive.AbstractServerHttpRequest;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import reactor.core.publisher.Flux;

/** A servlet request as the shared routes read it. */
final class BlockingRequest extends AbstractServerHttpRequest {

	private static final int PIECE = 16 * 1024;

	private final HttpServletRequest request;

	private final @Nullable InetSocketAddress caller;

	private final @Nullable SslInfo tls;

	private final ServletThread thread;

	BlockingRequest(HttpServletRequest request, @Nullable InetSocketAddress caller, ServletThread thread) {
		super(HttpMethod.valueOf(request.getMethod()), new ServletServerHttpRequest(request).getURI(),
				request.getContextPath(), headersOf(request));
		this.request = request;
		this.caller = caller;
		this.tls = (request.getAttribute("jakarta.servlet.request.X509Certificate") instanceof X509Certificate[] chain)
				? SslInfo.from("", chain) : null;
		this.thread = thread;
	}

	// A call may outlive its request, which the container then uses for another.
	private static HttpHeaders headersOf(HttpServletRequest request) {
		HttpHeaders headers = new HttpHeaders();
		for (String name : Collections.list(request.getHeaderNames())) {
			headers.put(name, Collections.list(request.getHeaders(name)));
		}
		return headers;
	}

	@Override
	public Flux<DataBuffer> getBody() {
		return Flux.<DataBuffer, byte[]>generate(() -> new byte[PIECE], (piece, sink) -> {
			try {
				int count = this.request.getInputStream().read(piece);
				if (count < 0) {
					sink.complete();
				}
				else {
					sink.next(DefaultDataBufferFactory.sharedInstance.wrap(Arrays.copyOf(piece, count)));
				}
			}
			catch (IOException ex) {
				sink.error(ex);
			}
			return piece;
		}).hide().subscribeOn(this.thread.scheduler());
	}

	@Override
	public @Nullable InetSocketAddress getRemoteAddress() {
		return this.caller;
	}

	@Override
	protected @Nullable SslInfo initSslInfo() {
		return this.tls;
	}

	/** The routes read no cookie: the application's filters have. */
	@Override
	protected MultiValueMap<String, HttpCookie> initCookies() {
		return new LinkedMultiValueMap<>();
	}

	@Override
	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	public <T> T getNativeRequest() {
		return (T) this.request;
	}

}
