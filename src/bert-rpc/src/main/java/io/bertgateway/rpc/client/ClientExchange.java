package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * One request, from its subscription to its end, on however many connections it is tried.
 * It alone decides whether the request may be sent again.
 */
final class ClientExchange {

	private static final int MAX_RESENDS = 3;

	private static final Timeouts timeouts = new Timeouts();

	private final Kind kind;

	private final BertRequest request;

	private final Map<String, String> trace;

	private final ClientSettings settings;

	private final Routes routes;

	private final FluxSink<AnswerPart> sink;

	private final long timeoutNanos;

	private final AtomicLong demand = new AtomicLong();

	private final Disposable.Swap timer = Disposables.swap();

	// Only the exchange's holder of the moment touches these three.
	private final List<Address> tried = new ArrayList<>(0);

	private int resends;

	private boolean loggedInAgain;

	private volatile @Nullable Holder holder;

	private volatile long lastProgress = System.nanoTime();

	private volatile boolean delivered;

	private volatile boolean sent;

	private volatile boolean ended;

	/** Gives back the place that it has among a pool's guests. */
	private volatile @Nullable Runnable place;

	private ClientExchange(Kind kind, BertRequest request, Map<String, String> trace, ClientSettings settings,
			Routes routes, FluxSink<AnswerPart> sink) {
		this.kind = kind;
		this.request = request;
		this.trace = trace;
		this.settings = settings;
		this.routes = routes;
		this.sink = sink;
		this.timeoutNanos = request.timeoutOr(settings.callTimeout()).toNanos();
	}

	/** Returns a publisher that starts an exchange for each subscriber. */
	static Flux<AnswerPart> run(Kind kind, BertRequest request, Map<String, String> trace, ClientSettings settings,
			Routes routes) {
		return Flux.create((sink) -> new ClientExchange(kind, request, trace, settings, routes, sink).start());
	}

	private void start() {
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

	/** Returns the packet of a call or a cast. */
	Request.Invocation invocation() {
		return (this.kind == Kind.CAST) ? this.request.toCast() : this.request.toCall();
	}

	/** Returns the headers that carry its trace on, if it has one. */
	Map<String, String> trace() {
		return this.trace;
	}

	PeerMemory memory() {
		return Objects.requireNonNull(this.sink.contextView().getOrDefault(PeerMemory.class, PeerMemory.UNLIMITED));
	}

	/** Returns when it started, or its stream last moved. */
	long movedAt() {
		return this.lastProgress;
	}

	long timeoutNanos() {
		return this.timeoutNanos;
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

	/** Has a task run when it ends or goes elsewhere, unless it has ended already. */
	synchronized boolean takePlace(Runnable onLeaving) {
		if (!this.ended) {
			this.place = onLeaving;
		}
		return !this.ended;
	}

	private void leavePlace() {
		if (this.place == null) {
			return;
		}
		Runnable place;
		synchronized (this) {
			place = this.place;
			this.place = null;
		}
		if (place != null) {
			place.run();
		}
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

	void emit(AnswerPart item) {
		if (item instanceof AnswerPart.Chunk || this.kind == Kind.SUBSCRIBE) {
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
	void answer(Incoming packet, Address from, @Nullable Term token) {
		Response response = packet.response();
		Mono<Term> tokens = this.settings.token();
		if (response instanceof Response.Failure failure) {
			if (tokens != null && token != null && failure.error().is(BertError.PROTOCOL, 401)) {
				logInAgain(BertConnectionException.refusedLogin(failure.error(), from), tokens, token);
			}
			else {
				fail(packet.toException());
			}
		}
		else if (this.kind == Kind.SUBSCRIBE && response instanceof Response.Done) {
			complete();
		}
		else if (this.kind != Kind.SUBSCRIBE
				&& (response instanceof Response.Reply || response instanceof Response.NoReply)) {
			emit(new AnswerPart.Packet(response));
			complete();
		}
		else {
			fail(new BertConnectionException(
					from + " answered " + this.request + " with " + packet + ", which is not BERT-RPC", true, null));
		}
	}

	/**
	 * A 401 refuses a call before it runs, so a newer token earns it a second try. It
	 * also ends a subscription that is running.
	 */
	private void logInAgain(BertRpcException refusal, Mono<Term> tokens, Term used) {
		boolean mayRepeat = !this.loggedInAgain && isRepeatable()
				&& (this.kind != Kind.SUBSCRIBE || this.request.isIdempotent());
		this.loggedInAgain = true;
		tokens.defaultIfEmpty(used).subscribe((current) -> {
			this.routes.retireConnectionsOf(used);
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
	void unreachable(Address address, BertRpcException failure) {
		this.tried.add(address);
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
		leavePlace();
		if (this.ended || this.routes.submit(this, this.tried)) {
			return;
		}
		if (lastFailure != null) {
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
		this.timer.replace(timeouts.add(this::checkTimeout, nanos));
	}

	private void checkTimeout() {
		Holder holder = this.holder;
		boolean connected = holder != null && holder.isConnection();
		boolean waitsForItems = this.kind == Kind.SUBSCRIBE && this.sent && connected;
		boolean waitsForSubscriber = this.delivered && this.demand.get() <= 0;
		long left = (waitsForItems || waitsForSubscriber) ? this.timeoutNanos
				: this.timeoutNanos - (System.nanoTime() - this.lastProgress);
		if (left > 0) {
			checkTimeoutIn(left);
		}
		else if (end()) {
			abandon(true);
			BertRpcException outage = (holder != null && !this.sent) ? holder.outage() : null;
			long millis = Duration.ofNanos(this.timeoutNanos).toMillis();
			this.sink.error((outage != null) ? outage
					: new BertTimeoutException(this.request
							+ (this.sent ? " was not answered within "
									: (connected ? " could not be sent within " : " got no connection within "))
							+ millis + " ms", this.sent));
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
		leavePlace();
		return true;
	}

	enum Kind {

		CALL, CAST, SUBSCRIBE, DOWNLOAD,

		/** Sends nothing, and ends when it has a connection. */
		CONNECT,

		/** A call of the client's own, which asks for a sign of life. */
		PROBE

	}

	/** The pool that an exchange waits in, or the connection that it runs on. */
	interface Holder {

		/** Lets go of an exchange whose caller has stopped waiting. */
		void abandon(ClientExchange exchange, boolean timedOut);

		default void demandRose(ClientExchange exchange) {
		}

		/** Tells whether this is a connection, and not a queue for one. */
		boolean isConnection();

		/** Returns why the address is down, or null if it is not known to be. */
		@Nullable BertRpcException outage();

	}

	/** The addresses that an exchange may go to. */
	interface Routes {

		/** Hands an exchange to an address that it has not tried, if one can carry it. */
		boolean submit(ClientExchange exchange, List<Address> tried);

		/** Takes the connections that logged in with this token out of use. */
		void retireConnectionsOf(Term token);

	}

}
