package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

import io.netty.channel.Channel;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Session;
import org.eclipse.jetty.session.ManagedSession;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** An upgraded connection of Jetty. No I/O happens on an event loop. */
final class JettySocket extends AbstractConnection implements Connection.UpgradeTo, ContainerChannel.Wire {

	/** Jetty takes locks, even to queue a task. These threads end when they are idle. */
	private static final Executor threads = newThreads();

	private final ContainerChannel channel = new ContainerChannel(this);

	private final Consumer<Channel> onOpen;

	/** What came together with the handshake. */
	private volatile @Nullable ByteBuffer early;

	private JettySocket(EndPoint endPoint, Executor executor, Consumer<Channel> onOpen) {
		super(endPoint, executor);
		this.onOpen = onOpen;
	}

	static void upgrade(HttpServletRequest servletRequest, Consumer<Channel> onOpen) {
		Request request = ServletContextRequest.getServletContextRequest(servletRequest);
		ConnectionMetaData http = request.getConnectionMetaData();
		request.setAttribute(HttpStream.UPGRADE_CONNECTION_ATTRIBUTE,
				new JettySocket(http.getConnection().getEndPoint(), http.getConnector().getExecutor(), onOpen));
	}

	/** Returns the other end of the connection, whatever forwarded headers say. */
	static @Nullable InetSocketAddress peerOf(HttpServletRequest request) {
		SocketAddress peer = ServletContextRequest.getServletContextRequest(request)
			.getConnectionMetaData()
			.getConnection()
			.getEndPoint()
			.getRemoteSocketAddress();
		return (peer instanceof InetSocketAddress address) ? address : null;
	}

	/** Jetty's last accessed time is that of the request before the last. */
	static boolean hasExpired(HttpSession session) {
		return session instanceof Session.API api && api.getSession() instanceof ManagedSession managed
				&& managed.isExpiredAt(System.currentTimeMillis());
	}

	@Override
	public void onUpgradeTo(ByteBuffer bytes) {
		this.early = bytes;
	}

	@Override
	public void onOpen() {
		super.onOpen();
		// The gateway's pings find a dead peer.
		getEndPoint().setIdleTimeout(0);
		this.onOpen.accept(this.channel);
	}

	@Override
	public void read() {
		ByteBuffer early = this.early;
		this.early = null;
		if (early != null) {
			this.channel.received(early);
		}
		else {
			threads.execute(this::onFillable);
		}
	}

	@Override
	public void onFillable() {
		try {
			// Jetty appends after a buffer's limit.
			ByteBuffer bytes = ContainerChannel.scratch().flip();
			int count = getEndPoint().fill(bytes);
			if (count > 0) {
				this.channel.received(bytes);
			}
			else if (count == 0) {
				fillInterested();
			}
			else {
				this.channel.lost();
			}
		}
		catch (IOException ex) {
			getEndPoint().close(ex);
		}
	}

	@Override
	public void write(ByteBuffer bytes) {
		threads.execute(() -> getEndPoint().write(Callback.from(this.channel::written, getEndPoint()::close), bytes));
	}

	@Override
	public void disconnect() {
		threads.execute(this::close);
	}

	private static Executor newThreads() {
		int count = Runtime.getRuntime().availableProcessors();
		CustomizableThreadFactory daemons = new CustomizableThreadFactory("bert-jetty-");
		daemons.setDaemon(true);
		ThreadPoolExecutor pool = new ThreadPoolExecutor(count, count, 10, TimeUnit.SECONDS,
				new LinkedBlockingQueue<>(), daemons);
		pool.allowCoreThreadTimeOut(true);
		return pool;
	}

	@Override
	public void onClose(Throwable cause) {
		super.onClose(cause);
		this.channel.lost();
	}

}
