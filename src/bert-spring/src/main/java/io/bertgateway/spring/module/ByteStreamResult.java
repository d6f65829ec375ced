package io.bertgateway.spring.module;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;

/** An {@code InputStream} or a {@code Resource}, which is sent as a response stream. */
record ByteStreamResult(ResolvableType valueType) implements ResultKind {

	private static final int CHUNK_SIZE = 64 * 1024;

	/**
	 * A slow stream must not hold the threads of Reactor's shared pool, which logins
	 * need.
	 */
	private static final Scheduler READERS = Schedulers.newBoundedElastic(256, Integer.MAX_VALUE, "bert-stream", 60,
			true);

	static @Nullable ResultKind of(ResolvableType type) {
		return (InputStream.class.isAssignableFrom(type.toClass()) || Resource.class.isAssignableFrom(type.toClass()))
				? new ByteStreamResult(type) : null;
	}

	@Override
	public Delivery delivery() {
		return Delivery.BYTES;
	}

	@Override
	public boolean blocking(boolean declared) {
		return declared || Resource.class.isAssignableFrom(this.valueType.toClass());
	}

	// The stream is closed also if the caller goes away before the first read.
	@Override
	public Mono<BertResult> convert(Object result, Reply reply) throws IOException {
		InputStream input = new ClosedOnce(
				(result instanceof Resource resource) ? resource.getInputStream() : (InputStream) result);
		return bytes(DataBufferUtils.readInputStream(() -> input, DefaultDataBufferFactory.sharedInstance, CHUNK_SIZE)
			.subscribeOn(READERS)
			.doOnCancel(() -> Mono.using(() -> input, (open) -> Mono.empty())
				.subscribeOn(READERS)
				.onErrorComplete()
				.subscribe()));
	}

	// A buffer may be pooled, so its bytes are copied before it is released.
	static Mono<BertResult> bytes(Flux<DataBuffer> buffers) {
		return Mono.just(new BertResult.Bytes(buffers.map((buffer) -> {
			byte[] bytes = new byte[buffer.readableByteCount()];
			DataBufferUtils.release(buffer.read(bytes));
			return ByteBuffer.wrap(bytes);
		}).doOnDiscard(DataBuffer.class, ByteStreamResult::release)));
	}

	// A reference to the method itself would need a class that only Spring 7.1 has.
	private static void release(DataBuffer buffer) {
		DataBufferUtils.release(buffer);
	}

	/** Both the reader and a cancellation close it, and a stream may count its closes. */
	private static final class ClosedOnce extends FilterInputStream {

		private final AtomicBoolean closed = new AtomicBoolean();

		ClosedOnce(InputStream input) {
			super(input);
		}

		@Override
		public void close() throws IOException {
			if (!this.closed.getAndSet(true)) {
				super.close();
			}
		}

	}

}
