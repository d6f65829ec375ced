package io.bertgateway.rpc.node.internal;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;

import io.netty.util.NetUtil;
import org.jspecify.annotations.Nullable;
import reactor.netty.ChannelBindException;
import reactor.netty.resources.LoopResources;

/**
 * Keeps a node findable by its name: registered with the host's EPMD, or else by serving
 * one. EPMD forgets a node when its connection ends, so a thread watches that.
 */
public final class Registration implements AutoCloseable {

	private static final System.Logger logger = System.getLogger(Registration.class.getName());

	private static final int TIMEOUT_MILLIS = 5000;

	private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

	/** An EPMD that is being restarted must find its port free. */
	private static final int RETRIES_BEFORE_SERVING = 20;

	private final EpmdEntry entry;

	private final int epmdPort;

	private final @Nullable InetAddress address;

	private final LoopResources loops;

	private final Thread watcher = new Thread(this::watch, "bert-epmd");

	private volatile @Nullable Socket connection;

	private volatile @Nullable EpmdServer server;

	private volatile boolean closed;

	private Registration(EpmdEntry entry, int epmdPort, @Nullable InetAddress address, LoopResources loops) {
		this.entry = entry;
		this.epmdPort = epmdPort;
		this.address = address;
		this.loops = loops;
	}

	/**
	 * Blocks until the node can be found.
	 * @param address where an EPMD of our own would listen; null for all addresses
	 * @param optional whether to go on, and keep trying, if EPMD's port is unusable
	 * @throws IllegalStateException if another node has the name
	 * @throws UncheckedIOException if EPMD's port is unusable
	 */
	public static Registration start(LocalNode node, int port, int epmdPort, @Nullable InetAddress address,
			LoopResources loops, boolean optional) {
		Registration registration = new Registration(EpmdEntry.hidden(node.shortName(), port), epmdPort, address,
				loops);
		try {
			registration.publish(true);
		}
		catch (IOException ex) {
			if (!optional) {
				throw new UncheckedIOException(ex.getMessage(), ex);
			}
			logger.log(Level.WARNING, "Only nodes that know our port can connect: " + ex.getMessage());
		}
		registration.watcher.setDaemon(true);
		registration.watcher.start();
		return registration;
	}

	private void publish(boolean mayServe) throws IOException {
		if (register()) {
			logger.log(Level.INFO, "Registered as " + this.entry.name() + " with the EPMD on port " + this.epmdPort);
		}
		else if (mayServe) {
			try {
				this.server = new EpmdServer(this.loops, this.address, this.epmdPort, this.entry);
				logger.log(Level.INFO, "No EPMD is running, so the gateway serves it on port " + this.epmdPort);
			}
			catch (ChannelBindException ex) {
				// Another may have started in between.
				if (!register()) {
					throw new IOException("no EPMD answers on port " + this.epmdPort + ", and it cannot be bound", ex);
				}
			}
		}
	}

	/** Returns false if nothing listens on EPMD's port. */
	private boolean register() throws IOException {
		Socket socket = connect();
		if (socket == null) {
			return false;
		}
		try {
			socket.setSoTimeout(TIMEOUT_MILLIS);
			socket.getOutputStream().write(Epmd.request(Epmd.ALIVE2_REQ, this.entry.toBytes()));
			readAnswer(new DataInputStream(socket.getInputStream()));
			socket.setSoTimeout(0);
			this.connection = socket;
			return true;
		}
		catch (IOException ex) {
			socket.close();
			throw new IOException("what answers on port " + this.epmdPort + " is not EPMD", ex);
		}
		catch (IllegalStateException ex) {
			socket.close();
			throw ex;
		}
	}

	private void readAnswer(DataInputStream in) throws IOException {
		int type = in.readUnsignedByte();
		if (type != Epmd.ALIVE2_X_RESP && type != Epmd.ALIVE2_RESP) {
			throw new IOException("it answered with the byte " + type);
		}
		if (in.readBoolean()) {
			throw new IllegalStateException("another node on this host has the name " + this.entry.name() + " in EPMD");
		}
	}

	private @Nullable Socket connect() throws IOException {
		for (InetAddress loopback : List.of(NetUtil.LOCALHOST4, NetUtil.LOCALHOST6)) {
			Socket socket = new Socket();
			try {
				socket.connect(new InetSocketAddress(loopback, this.epmdPort), TIMEOUT_MILLIS);
				return socket;
			}
			catch (IOException ex) {
				socket.close();
			}
		}
		return null;
	}

	private void watch() {
		int retries = 0;
		while (!this.closed && this.server == null) {
			try {
				if (this.connection != null) {
					retries = 0;
					awaitEnd(this.connection);
				}
				Thread.sleep(RETRY_PAUSE.toMillis() * ((retries > RETRIES_BEFORE_SERVING) ? 8 : 1));
				publish(++retries >= RETRIES_BEFORE_SERVING);
			}
			catch (IOException | RuntimeException ex) {
				if (retries == RETRIES_BEFORE_SERVING && !this.closed) {
					logger.log(Level.WARNING, "Other nodes cannot find us by name: " + ex.getMessage());
				}
			}
			catch (InterruptedException ex) {
				return;
			}
		}
	}

	private void awaitEnd(Socket socket) throws IOException {
		try (socket) {
			socket.getInputStream().transferTo(OutputStream.nullOutputStream());
		}
		finally {
			this.connection = null;
		}
	}

	/** Blocks until the name, and the port of an EPMD of our own, are free. */
	@Override
	public void close() {
		this.closed = true;
		try {
			do {
				this.watcher.interrupt();
				disconnect();
				this.watcher.join(RETRY_PAUSE.toMillis());
			}
			while (this.watcher.isAlive());
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		disconnect();
		EpmdServer served = this.server;
		if (served != null) {
			served.close();
		}
	}

	private void disconnect() {
		Socket socket = this.connection;
		if (socket != null) {
			try {
				socket.close();
			}
			catch (IOException ex) {
				logger.log(Level.DEBUG, "The connection to EPMD did not close cleanly", ex);
			}
		}
	}

}
