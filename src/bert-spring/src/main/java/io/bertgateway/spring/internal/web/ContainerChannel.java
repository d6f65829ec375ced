package io.bertgateway.spring.internal.web;

import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.RejectedExecutionException;

import io.netty.buffer.Unpooled;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * A servlet container's upgraded connection as a Netty channel, so that it gets the same
 * framing, budget and deadlines as any other WebSocket. Jakarta's WebSocket API could
 * stop reading from a peer only by holding a thread.
 */
final class ContainerChannel extends AbstractChannel {

	private static final ChannelMetadata METADATA = new ChannelMetadata(false);

	private static final int PIECE = 64 * 1024;

	/** An idle connection holds no buffer. */
	private static final ThreadLocal<ByteBuffer> scratch = ThreadLocal.withInitial(() -> ByteBuffer.allocate(PIECE));

	private final ChannelConfig config = new DefaultChannelConfig(this).setAutoRead(false);

	private final Wire wire;

	private volatile boolean open = true;

	private boolean reading;

	/** The size of the write that is under way. */
	private int writing;

	ContainerChannel(Wire wire) {
		super(null);
		this.wire = wire;
	}

	/** Returns a container thread's empty buffer to read into. */
	static ByteBuffer scratch() {
		return scratch.get().clear();
	}

	/** Ends a read with a copy of these bytes. Safe on any thread. */
	void received(ByteBuffer bytes) {
		byte[] copy = new byte[bytes.remaining()];
		bytes.get(copy);
		post(() -> {
			this.reading = false;
			pipeline().fireChannelRead(Unpooled.wrappedBuffer(copy)).fireChannelReadComplete();
		});
	}

	/** Ends a write. Safe on any thread. */
	void written() {
		post(() -> {
			ChannelOutboundBuffer unsent = unsafe().outboundBuffer();
			if (unsent != null) {
				// This tells listeners, whose flushes must wait until it is through.
				unsent.removeBytes(this.writing);
				this.writing = 0;
				unsafe().flush();
			}
		});
	}

	/** Notes that the connection is gone. Safe on any thread. */
	void lost() {
		post(this::close);
	}

	private void post(Runnable task) {
		if (!this.open) {
			return;
		}
		try {
			eventLoop().execute(task);
		}
		catch (RejectedExecutionException ex) {
			doClose();
		}
	}

	@Override
	protected void doBeginRead() {
		if (!this.reading && this.open) {
			this.reading = true;
			this.wire.read();
		}
	}

	@Override
	protected void doWrite(ChannelOutboundBuffer unsent) {
		if (this.writing > 0) {
			return;
		}
		// The container gets a copy, since a close releases Netty's buffers.
		ByteBuffer[] pieces = unsent.nioBuffers(Integer.MAX_VALUE, PIECE);
		ByteBuffer bytes = ByteBuffer.allocate((int) unsent.nioBufferSize());
		for (int i = 0; i < unsent.nioBufferCount(); i++) {
			bytes.put(pieces[i].duplicate());
		}
		this.writing = bytes.capacity();
		this.wire.write(bytes.flip());
	}

	@Override
	protected void doClose() {
		this.open = false;
		this.wire.disconnect();
	}

	@Override
	protected void doDisconnect() {
		doClose();
	}

	@Override
	protected void doBind(SocketAddress address) {
		throw new UnsupportedOperationException("The container has bound this connection");
	}

	@Override
	protected AbstractUnsafe newUnsafe() {
		return new AbstractUnsafe() {

			@Override
			public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
				promise.setFailure(new UnsupportedOperationException("The container has made this connection"));
			}

		};
	}

	@Override
	protected boolean isCompatible(EventLoop loop) {
		return true;
	}

	@Override
	protected @Nullable SocketAddress localAddress0() {
		return null;
	}

	@Override
	protected @Nullable SocketAddress remoteAddress0() {
		return null;
	}

	@Override
	public ChannelConfig config() {
		return this.config;
	}

	@Override
	public boolean isOpen() {
		return this.open;
	}

	@Override
	public boolean isActive() {
		return this.open;
	}

	@Override
	public ChannelMetadata metadata() {
		return METADATA;
	}

	/**
	 * The container's side. No method blocks, and at most one read and one write are
	 * under way. Either may end in {@code lost}.
	 */
	interface Wire {

		/** Calls {@code received} once, when bytes have come. */
		void read();

		/** Calls {@code written} when the system has taken all the bytes. */
		void write(ByteBuffer bytes);

		void disconnect();

	}

}
