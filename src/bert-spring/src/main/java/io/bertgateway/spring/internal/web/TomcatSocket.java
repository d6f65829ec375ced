package io.bertgateway.spring.internal.web;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

import io.netty.channel.Channel;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.WebConnection;
import org.apache.coyote.http11.upgrade.InternalHttpUpgradeHandler;
import org.apache.tomcat.util.net.AbstractEndpoint.Handler.SocketState;
import org.apache.tomcat.util.net.SSLSupport;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;

/**
 * An upgraded connection of Tomcat, which makes the instances. All I/O happens in a
 * dispatch, under the socket's lock. With a plain servlet upgrade, Tomcat would dispatch
 * without a pause for as long as input is left unread.
 */
public final class TomcatSocket implements InternalHttpUpgradeHandler, ContainerChannel.Wire {

	private final ContainerChannel channel = new ContainerChannel(this);

	private final AtomicReference<@Nullable ByteBuffer> output = new AtomicReference<>();

	private volatile @Nullable Consumer<Channel> onOpen;

	private volatile @Nullable SocketWrapperBase<?> socket;

	private volatile boolean wantsInput;

	/** Whether Tomcat may hold input of which its poller does not know. */
	private volatile boolean mayHoldInput = true;

	private volatile boolean closed;

	private boolean flushing;

	static void upgrade(HttpServletRequest request, Consumer<Channel> onOpen) throws IOException, ServletException {
		request.upgrade(TomcatSocket.class).onOpen = onOpen;
	}

	@Override
	public void setSocketWrapper(SocketWrapperBase<?> socket) {
		this.socket = socket;
	}

	private SocketWrapperBase<?> socket() {
		return Objects.requireNonNull(this.socket);
	}

	@Override
	public void init(WebConnection connection) {
		Objects.requireNonNull(this.onOpen).accept(this.channel);
		this.onOpen = null;
	}

	@Override
	public void read() {
		this.wantsInput = true;
		if (this.mayHoldInput) {
			dispatch(SocketEvent.OPEN_READ);
		}
		else {
			socket().registerReadInterest();
		}
	}

	@Override
	public void write(ByteBuffer bytes) {
		this.output.set(bytes);
		dispatch(SocketEvent.OPEN_WRITE);
	}

	@Override
	public void disconnect() {
		if (!this.closed) {
			this.closed = true;
			dispatch(SocketEvent.OPEN_WRITE);
		}
	}

	private void dispatch(SocketEvent event) {
		SocketWrapperBase<?> socket = socket();
		if (socket.isClosed()) {
			this.channel.lost();
		}
		else {
			socket.processSocket(event, true);
		}
	}

	@Override
	public SocketState upgradeDispatch(SocketEvent event) {
		if (this.closed || (event != SocketEvent.OPEN_READ && event != SocketEvent.OPEN_WRITE)) {
			return SocketState.CLOSED;
		}
		try {
			send(socket());
			if (this.wantsInput && event == SocketEvent.OPEN_READ) {
				receive(socket());
			}
			return SocketState.SUSPENDED;
		}
		catch (IOException ex) {
			return SocketState.CLOSED;
		}
	}

	private void send(SocketWrapperBase<?> socket) throws IOException {
		ByteBuffer bytes = this.output.getAndSet(null);
		if (bytes != null) {
			// Tomcat keeps what the system does not take.
			socket.write(false, bytes);
			this.flushing = true;
		}
		if (!this.flushing) {
			return;
		}
		if (socket.flush(false)) {
			socket.registerWriteInterest();
		}
		else {
			this.flushing = false;
			this.channel.written();
		}
	}

	private void receive(SocketWrapperBase<?> socket) throws IOException {
		ByteBuffer bytes = ContainerChannel.scratch();
		int count = readSome(socket, bytes);
		if (bytes.position() > 0) {
			this.mayHoldInput = count != 0;
			this.wantsInput = false;
			this.channel.received(bytes.flip());
		}
		else if (count < 0) {
			throw new EOFException();
		}
		else {
			socket.registerReadInterest();
		}
	}

	/**
	 * Returns the last read's count, or a negative one if input ends after these bytes.
	 */
	private static int readSome(SocketWrapperBase<?> socket, ByteBuffer bytes) throws IOException {
		int count = readInto(bytes, socket);
		try {
			while (count > 0 && bytes.hasRemaining()) {
				count = readInto(bytes, socket);
			}
			return count;
		}
		catch (IOException ex) {
			// What came before the end may be a cast.
			return -1;
		}
	}

	// Given a buffer, Tomcat would move its limit.
	@SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
	private static int readInto(ByteBuffer bytes, SocketWrapperBase<?> socket) throws IOException {
		int count = socket.read(false, bytes.array(), bytes.position(), bytes.remaining());
		bytes.position(bytes.position() + Math.max(count, 0));
		return count;
	}

	@Override
	public void destroy() {
		this.closed = true;
		this.channel.lost();
	}

	@Override
	public void setSslSupport(SSLSupport tls) {
		// The handshake has shown the certificate.
	}

	@Override
	public void timeoutAsync(long now) {
		// The gateway keeps the deadlines.
	}

	@Override
	public void pause() {
		// The gateway stops before the container does.
	}

}
