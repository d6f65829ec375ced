package io.bertgateway.rpc.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;

/**
 * A view of a {@link BertClient} whose methods wait. It must not be used on an event
 * loop. Interrupting the thread cancels its request.
 */
public final class BlockingBertClient {

	private final Invoker invoker;

	BlockingBertClient(Invoker invoker) {
		this.invoker = invoker;
	}

	/** Calls a function and returns its result. */
	public Term call(String module, String function, Term... arguments) {
		return call(BertRequest.of(module, function, arguments));
	}

	/** Calls a function and returns its result. */
	public Term call(BertRequest request) {
		return Objects.requireNonNull(offEventLoop(this.invoker.call(request)).block());
	}

	/** Returns once the server has accepted the cast. */
	public void cast(String module, String function, Term... arguments) {
		cast(BertRequest.of(module, function, arguments));
	}

	/** Returns once the server has accepted the cast. */
	public void cast(BertRequest request) {
		offEventLoop(this.invoker.cast(request)).block();
	}

	/** Returns a function's values as they come. Closing the stream cancels the rest. */
	public Stream<Term> subscribe(String module, String function, Term... arguments) {
		return subscribe(BertRequest.of(module, function, arguments));
	}

	/** Returns a function's values as they come. Closing the stream cancels the rest. */
	public Stream<Term> subscribe(BertRequest request) {
		return stream(this.invoker.subscribe(request));
	}

	/**
	 * Returns a function's byte stream, which the caller must close. A failure of the
	 * call is an {@link IOException} with the {@link BertRpcException} as its cause.
	 */
	public InputStream download(BertRequest request) {
		return new PieceInputStream(stream(this.invoker.download(request)));
	}

	/**
	 * Reactor refuses to wait on an event loop too, but only after sending the request.
	 */
	private static <T> T offEventLoop(T request) {
		if (Schedulers.isInNonBlockingThread()) {
			throw new IllegalStateException(
					"A blocking call would stall " + Thread.currentThread().getName() + ": use the reactive form");
		}
		return request;
	}

	private static <T> Stream<T> stream(Flux<T> items) {
		return Arrivals.stream(offEventLoop(items));
	}

	private static final class PieceInputStream extends InputStream {

		private final Stream<ByteBuffer> source;

		private final Iterator<ByteBuffer> pieces;

		private ByteBuffer piece = ByteBuffer.allocate(0);

		private @Nullable IOException failure;

		PieceInputStream(Stream<ByteBuffer> source) {
			this.source = source;
			this.pieces = source.iterator();
		}

		@Override
		public int read() throws IOException {
			return fill() ? this.piece.get() & 0xff : -1;
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			Objects.checkFromIndexSize(offset, length, target.length);
			if (length > 0 && !fill()) {
				return -1;
			}
			int count = Math.min(length, this.piece.remaining());
			this.piece.get(target, offset, count);
			return count;
		}

		private boolean fill() throws IOException {
			try {
				while (this.failure == null && !this.piece.hasRemaining() && this.pieces.hasNext()) {
					this.piece = this.pieces.next();
				}
			}
			catch (RuntimeException ex) {
				this.failure = new IOException(ex.getMessage(), ex);
			}
			if (this.failure != null) {
				throw this.failure;
			}
			return this.piece.hasRemaining();
		}

		@Override
		public void close() {
			this.failure = new IOException("The stream is closed");
			this.source.close();
		}

	}

}
