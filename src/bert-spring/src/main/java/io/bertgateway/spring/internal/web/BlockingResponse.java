package io.bertgateway.spring.internal.web;

import java.util.Objects;

import jakarta.servlet.http.HttpServletResponse;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.AbstractServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A servlet response as the shared routes write it. */
final class BlockingResponse extends AbstractServerHttpResponse {

	private final HttpServletResponse response;

	private final ServletThread thread;

	private boolean headSent;

	BlockingResponse(HttpServletResponse response, ServletThread thread) {
		super(DefaultDataBufferFactory.sharedInstance);
		this.response = response;
		this.thread = thread;
	}

	/** Gives the container the status and the headers, once, on the servlet's thread. */
	void sendHead() {
		if (this.headSent) {
			return;
		}
		this.headSent = true;
		this.response.setStatus(Objects.<HttpStatusCode>requireNonNullElse(getStatusCode(), HttpStatus.OK).value());
		getHeaders().forEach((name, values) -> {
			if (name.equalsIgnoreCase(HttpHeaders.VARY)) {
				values.forEach((value) -> this.response.addHeader(name, value));
			}
			else {
				this.response.setHeader(name, String.join(", ", values));
			}
		});
	}

	@Override
	protected Mono<Void> writeWithInternal(Publisher<? extends DataBuffer> body) {
		return Flux.from(body).concatMap((buffer) -> Mono.fromCallable(() -> {
			sendHead();
			return buffer.asInputStream().transferTo(this.response.getOutputStream());
		}).subscribeOn(this.thread.scheduler())).then();
	}

	@Override
	protected Mono<Void> writeAndFlushWithInternal(Publisher<? extends Publisher<? extends DataBuffer>> body) {
		return writeWithInternal(Flux.from(body).concatMap(Flux::<DataBuffer>from));
	}

	@Override
	protected void applyStatusCode() {
		// Any thread may commit, so this is left to sendHead.
	}

	@Override
	protected void applyHeaders() {
		// Likewise.
	}

	@Override
	protected void applyCookies() {
		// The routes set none.
	}

	@Override
	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	public <T> T getNativeResponse() {
		return (T) this.response;
	}

}
