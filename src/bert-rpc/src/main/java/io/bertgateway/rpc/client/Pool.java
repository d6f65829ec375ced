package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.CallMemory;

/**
 * The connections of one kind to one address, and the exchanges that wait for them.
 * Reactor's pools lend a connection to one borrower; a multiplexed one has many. Whatever
 * runs under the lock only schedules work, and never calls a subscriber.
 */
final class Pool implements ClientExchange.Holder, Connection.Owner {

	private final KnownServer server;

	private final Connector connector;

	private final boolean multiplexed;

	private final int capacity;

	private final int maxConnections;

	/** The number of exchanges on each connection that takes new ones. */
	private final Map<Connection, Integer> loads = new HashMap<>();

	/** The same for connections that close when their last exchange ends. */
	private final Map<Connection, Integer> retired = new HashMap<>();

	/** Those with room, last used first, so that the others can grow idle. */
	private final Deque<Connection> available = new ArrayDeque<>();

	private final WaitingLine waiting;

	private int connecting;

	private boolean closed;

	Pool(KnownServer server, Connector connector, boolean multiplexed) {
		this.server = server;
		this.connector = connector;
		this.multiplexed = multiplexed;
		// A node takes one connection from each peer, and sets no limit on its calls.
		boolean node = server.address().isNode();
		this.capacity = node ? Integer.MAX_VALUE : (multiplexed ? server.settings().maxInFlight() : 1);
		this.maxConnections = node ? 1 : server.settings().maxConnections();
		this.waiting = new WaitingLine(server.settings().maxQueued(), (long) this.capacity * this.maxConnections,
				this::guestLeft);
	}

	@Override
	public boolean isConnection() {
		return false;
	}

	@Override
	public @Nullable BertRpcException outage() {
		return this.server.outage();
	}

	synchronized int connections() {
		return this.loads.size() + this.retired.size();
	}

	synchronized int inFlight() {
		return Stream.concat(this.loads.values().stream(), this.retired.values().stream())
			.mapToInt(Integer::intValue)
			.sum();
	}

	synchronized int queued() {
		return this.waiting.size();
	}

	void submit(ClientExchange exchange) {
		CallMemory call = exchange.memory().call();
		BertRpcException refusal;
		synchronized (this) {
			boolean added = !this.closed && this.waiting.tryAdd(exchange);
			if (added) {
				exchange.heldBy(this);
				dispatch();
			}
			if (this.waiting.size() > (long) this.connecting * this.capacity && outage() == null) {
				call.reportBusyUpstream();
			}
			if (added) {
				return;
			}
			refusal = refusalOf(call);
		}
		exchange.unreachable(this.server.address(), refusal);
	}

	/** To a gateway's caller, a full line before a healthy server is overload. */
	private BertRpcException refusalOf(CallMemory call) {
		if (this.closed) {
			return new BertConnectionException("The client is closed", false, null);
		}
		String waiting = this.waiting.size() + " requests already wait for ";
		return (call != CallMemory.NONE && outage() == null)
				? new BertServerException(503, waiting + "the upstream server (max-queued)")
				: new BertConnectionException(waiting + this.server.address() + " (max-queued)", false, null);
	}

	@Override
	public synchronized void abandon(ClientExchange exchange, boolean timedOut) {
		this.waiting.remove(exchange);
	}

	@Override
	public synchronized void release(Connection connection) {
		Integer load = this.loads.get(connection);
		if (load != null) {
			this.loads.put(connection, load - 1);
			if (load == this.capacity) {
				this.available.addFirst(connection);
			}
			dispatch();
		}
		else if (Integer.valueOf(0).equals(this.retired.computeIfPresent(connection, (key, left) -> left - 1))) {
			connection.close();
		}
	}

	@Override
	public synchronized void retire(Connection connection) {
		Integer load = this.loads.remove(connection);
		if (load != null) {
			this.available.remove(connection);
			this.retired.put(connection, load);
			if (load == 0) {
				connection.close();
			}
			dispatch();
		}
	}

	@Override
	public synchronized void retireIfIdle(Connection connection) {
		if (Integer.valueOf(0).equals(this.loads.get(connection))) {
			retire(connection);
		}
	}

	synchronized void retireConnectionsOf(Term token) {
		List<Connection> stale = this.loads.keySet()
			.stream()
			.filter((connection) -> token.equals(connection.token()))
			.toList();
		this.available.removeAll(stale);
		stale.forEach(this::retire);
	}

	@Override
	public synchronized void remove(Connection connection) {
		this.loads.remove(connection);
		this.retired.remove(connection);
		this.available.remove(connection);
		dispatch();
	}

	/**
	 * Opens a connection that no caller waits for, to learn whether the address is back.
	 */
	synchronized void probe() {
		if (!this.closed && this.connecting == 0) {
			if (this.loads.size() < this.maxConnections) {
				open();
			}
			else {
				this.server.connected();
			}
		}
	}

	private synchronized void guestLeft() {
		this.waiting.freeGuestPlace();
		dispatch();
	}

	private void dispatch() {
		while (this.waiting.ready() > 0 && !this.available.isEmpty()) {
			ClientExchange exchange = this.waiting.next();
			Connection connection = this.available.getFirst();
			if (this.loads.merge(connection, 1, Integer::sum) == this.capacity) {
				this.available.removeFirst();
			}
			connection.start(exchange);
		}
		while ((long) this.connecting * this.capacity < this.waiting.ready()
				&& this.loads.size() + this.connecting < this.maxConnections
				&& (this.connecting == 0 || outage() == null)) {
			open();
		}
	}

	private void open() {
		this.connecting++;
		// The delay also takes the attempt out from under the lock.
		Mono.delay(Duration.ofNanos(Math.max(0, this.server.retryAt() - System.nanoTime())))
			.flatMap((tick) -> isClosed() ? Mono.empty() : this.connector.connect(this::adopt))
			.subscribe(null, (failure) -> failedToOpen((BertRpcException) failure));
	}

	private synchronized boolean isClosed() {
		return this.closed;
	}

	/** Runs on the channel's event loop. */
	private void adopt(Link link) {
		Connection connection = this.multiplexed ? new MultiplexedConnection(this, this.server, link)
				: new PlainConnection(this, this.server, link);
		link.append(connection.handlers());
		link.answers().deliverTo(connection);
		this.server.connected();
		if (link.hasAnswered()) {
			this.server.answered();
		}
		synchronized (this) {
			this.connecting--;
			if (this.closed || (this.waiting.ready() == 0 && !connection.mayIdle())) {
				connection.close();
				return;
			}
			this.loads.put(connection, 0);
			this.available.addFirst(connection);
			dispatch();
		}
	}

	private void failedToOpen(BertRpcException failure) {
		this.server.failed(failure);
		List<ClientExchange> stranded;
		synchronized (this) {
			this.connecting--;
			// A server that is full still serves the connections that it has.
			if (this.loads.keySet().stream().anyMatch(Connection::answeredLately)) {
				dispatch();
				return;
			}
			stranded = this.waiting.takeAll();
		}
		stranded.forEach((exchange) -> exchange.unreachable(this.server.address(), failure));
	}

	void close() {
		List<ClientExchange> stranded;
		synchronized (this) {
			this.closed = true;
			stranded = this.waiting.takeAll();
			this.loads.keySet().forEach(Connection::close);
			this.retired.keySet().forEach(Connection::close);
		}
		stranded.forEach(
				(exchange) -> exchange.failUnsent(new BertConnectionException("The client is closed", false, null)));
	}

}
