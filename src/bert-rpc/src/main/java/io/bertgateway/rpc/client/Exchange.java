package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.peer.Crash;
import io.bertgateway.rpc.internal.peer.ErrorReader;

/**
 * One request, from its subscription to its end, on however many connections it is tried.
 * It alone decides whether the request may be sent again. It emits the packets of the
 * answer as terms, info packets included, and the pieces of a byte stream as buffers.
 */
final class Exchange {

	private static final int MAX_RESENDS = 3;

	private final Kind kind;

	private final BertRequest request;

	private final Router router;

	private final FluxSink<Object> sink;

	private final long timeoutNanos;

	private final AtomicLong demand = new AtomicLong();

	private final Disposable.Swap timer = Disposables.swap();

	// Only the exchange's holder of the moment touches these three.
	private final List<Endpoint> tried = new ArrayList<>(0);

	private int resends;

	private boolean loggedInAgain;

	private volatile @Nullable Holder holder;

	private volatile long lastProgress = System.nanoTime();

	private volatile boolean delivered;

	private volatile boolean sent;

	private volatile boolean ended;

	Exchange(Kind kind, BertRequest request, Router router, FluxSink<Object> sink) {
		this.kind = kind;
		this.request = request;
		this.router = router;
		this.sink = sink;
		this.timeoutNanos = request.timeoutOr(router.settings().callTimeout()).toNanos();
	}

	void start() {
		this.sink.onRequest(this::requested).onCancel(this::cancel);
		checkTimeoutIn(this.timeoutNanos);
		route(null);
	}

	Kind kind() {
		return this.kind;
	}

	BertRequest request() {
		return this.request;
	}

	boolean hasByteStream() {
		return this.kind == Kind.DOWNLOAD || this.request.bodyOrNull() != null;
	}

	Term packet() {
		return this.request.packet((this.kind == Kind.CAST) ? Packets.CAST : Packets.CALL);
	}

	/** Returns how many more items the subscriber has asked for. */
	long demand() {
		return this.demand.get();
	}

	boolean isEnded() {
		return this.ended;
	}

	void heldBy(@Nullable Holder holder) {
		this.holder = holder;
	}

	/**
	 * Records that the request is about to leave, unless nobody waits for it any more.
	 */
	synchronized boolean markSent() {
		if (this.ended) {
			return false;
		}
		this.sent = true;
		return true;
	}

	/** Restarts the timeout: a stream may take any time as long as it moves. */
	void progress() {
		this.lastProgress = System.nanoTime();
	}

	void emit(Object item) {
		if (item instanceof ByteBuffer || this.kind == Kind.SUBSCRIBE) {
			this.delivered = true;
			progress();
		}
		this.demand.updateAndGet((current) -> (current == Long.MAX_VALUE) ? current : current - 1);
		this.sink.next(item);
	}

	void complete() {
		if (end()) {
			this.sink.complete();
		}
	}

	void fail(Throwable failure) {
		if (end()) {
			this.sink.error(failure);
		}
	}

	/** Ends with the packet that answers the request. The connection has let go. */
	void answer(Term packet, Connection connection) {
		BertError error = ErrorReader.read(packet);
		if (error != null && connection.address().isNode()) {
			fail(Crash.attach(BertRpcException.of(error), packet));
		}
		else if (error != null) {
			refused(error, connection);
		}
		else if (this.kind == Kind.SUBSCRIBE ? Packets.is(packet, "done", 1)
				: (Packets.is(packet, "reply", 2) || Packets.is(packet, "noreply", 1))) {
			if (this.kind != Kind.SUBSCRIBE) {
				emit(packet);
			}
			complete();
		}
		else {
			fail(new BertConnectionException(connection.address() + " answered " + this.request + " with "
					+ packet.toString(200) + ", which is not BERT-RPC", true, null));
		}
	}

	/**
	 * A 401 refuses a call before it runs, so a newer token earns it a second try. It
	 * also ends a subscription that is running.
	 */
	private void refused(BertError error, Connection connection) {
		Mono<Term> tokens = this.router.settings().token();
		Term used = connection.token();
		if (tokens == null || used == null || !error.is(BertError.PROTOCOL, 401)) {
			fail(BertRpcException.of(error));
			return;
		}
		BertRpcException refusal = BertConnectionException.refusedLogin(error, connection.address());
		boolean mayRepeat = !this.loggedInAgain && isRepeatable()
				&& (this.kind != Kind.SUBSCRIBE || this.request.isIdempotent());
		this.loggedInAgain = true;
		tokens.defaultIfEmpty(used).subscribe((current) -> {
			this.router.retireConnectionsOf(used);
			if (current.equals(used) || !mayRepeat) {
				fail(refusal);
			}
			else {
				route(null);
			}
		}, (failure) -> {
			refusal.addSuppressed(failure);
			fail(refusal);
		});
	}

	/** Moves on to another address: this one gave no connection, so nothing was sent. */
	void unreachable(Endpoint endpoint, BertRpcException failure) {
		this.tried.add(endpoint);
		route(failure);
	}

	/** Starts over: the connection turned out to be closed before anything was sent. */
	void bounced() {
		route(null);
	}

	/** Handles the end of a connection that the request was sent on. */
	void lost(BertConnectionException failure) {
		if (this.request.isIdempotent() && isRepeatable() && this.resends++ < MAX_RESENDS) {
			this.tried.clear();
			route(null);
		}
		else {
			fail(failure);
		}
	}

	private boolean isRepeatable() {
		return !this.delivered && this.request.bodyOrNull() == null;
	}

	private void route(@Nullable BertRpcException lastFailure) {
		this.holder = null;
		if (this.ended) {
			return;
		}
		Endpoint endpoint = this.router.choose(this, this.tried);
		if (endpoint != null) {
			endpoint.submit(this);
		}
		else if (lastFailure != null) {
			failUnsent(lastFailure);
		}
		else {
			fail(new UnsupportedOperationException(
					"The byte stream of " + this.request + " needs a tcp:// or tls:// address"));
		}
	}

	/** Fails an attempt that sent nothing, without hiding that an earlier one did. */
	void failUnsent(BertRpcException failure) {
		fail((this.sent && failure instanceof BertConnectionException)
				? new BertConnectionException(failure.detail(), true, failure.getCause()) : failure);
	}

	private void requested(long count) {
		if (this.demand
			.getAndUpdate((current) -> (current < 0) ? current + count : Operators.addCap(current, count)) <= 0
				&& this.delivered) {
			progress();
		}
		Holder holder = this.holder;
		if (holder != null) {
			holder.demandRose(this);
		}
	}

	private void checkTimeoutIn(long nanos) {
		this.timer.replace(Schedulers.parallel().schedule(this::checkTimeout, nanos, TimeUnit.NANOSECONDS));
	}

	private void checkTimeout() {
		Holder holder = this.holder;
		boolean waitsForItems = this.kind == Kind.SUBSCRIBE && this.sent && holder instanceof Connection;
		boolean waitsForSubscriber = this.delivered && this.demand.get() <= 0;
		long left = (waitsForItems || waitsForSubscriber) ? this.timeoutNanos
				: this.timeoutNanos - (System.nanoTime() - this.lastProgress);
		if (left > 0) {
			checkTimeoutIn(left);
		}
		else if (end()) {
			abandon(true);
			BertRpcException outage = (holder instanceof Pool pool && !this.sent) ? pool.outage() : null;
			long millis = Duration.ofNanos(this.timeoutNanos).toMillis();
			this.sink.error((outage != null) ? outage
					: new BertTimeoutException(this.request
							+ (this.sent ? " was not answered within " : " got no connection within ") + millis + " ms",
							this.sent));
		}
	}

	private void cancel() {
		if (end()) {
			abandon(false);
		}
	}

	private void abandon(boolean timedOut) {
		Holder holder = this.holder;
		if (holder != null) {
			holder.abandon(this, timedOut);
		}
	}

	private boolean end() {
		synchronized (this) {
			if (this.ended) {
				return false;
			}
			this.ended = true;
		}
		this.timer.dispose();
		return true;
	}

	enum Kind {

		CALL, CAST, SUBSCRIBE, DOWNLOAD,

		/** Sends nothing, and ends when it has a connection. */
		CONNECT

	}

	/** The pool that an exchange waits in, or the connection that it runs on. */
	interface Holder {

		/** Lets go of an exchange whose caller has stopped waiting. */
		void abandon(Exchange exchange, boolean timedOut);

		default void demandRose(Exchange exchange) {
		}

	}

}
