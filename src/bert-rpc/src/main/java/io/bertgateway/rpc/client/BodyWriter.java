package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;

/** Writes a request stream, asking for another buffer whenever one has left. */
final class BodyWriter extends BaseSubscriber<ByteBuffer> {

	private static final int BUFFERS_IN_FLIGHT = 8;

	private final Channel channel;

	private final Runnable progress;

	private final Consumer<Throwable> failure;

	private boolean complete;

	BodyWriter(Channel channel, Runnable progress, Consumer<Throwable> failure) {
		this.channel = channel;
		this.progress = progress;
		this.failure = failure;
	}

	/** Tells whether the terminator was written. Belongs to the event loop. */
	boolean isComplete() {
		return this.complete;
	}

	@Override
	protected void hookOnSubscribe(Subscription subscription) {
		request(BUFFERS_IN_FLIGHT);
	}

	// Each signal goes through the loop's queue, so that their order holds on any thread.
	@Override
	protected void hookOnNext(ByteBuffer buffer) {
		this.channel.eventLoop().execute(() -> {
			if (!buffer.hasRemaining()) {
				// An empty chunk would end the stream.
				request(1);
				return;
			}
			this.channel.write(Unpooled.copyInt(buffer.remaining()));
			this.channel.writeAndFlush(Unpooled.wrappedBuffer(buffer)).addListener((written) -> {
				if (written.isSuccess()) {
					this.progress.run();
					request(1);
				}
			});
		});
	}

	@Override
	protected void hookOnComplete() {
		this.channel.eventLoop().execute(() -> {
			this.complete = true;
			this.channel.writeAndFlush(Unpooled.copyInt(0));
		});
	}

	@Override
	protected void hookOnError(Throwable failure) {
		this.channel.eventLoop().execute(() -> this.failure.accept(failure));
	}

}
