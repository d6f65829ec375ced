package io.bertgateway.rpc.internal.conversation;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import io.bertgateway.core.BertReader;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.rpc.internal.exchange.ExchangeContext;
import io.bertgateway.rpc.internal.exchange.Outlet;
import io.bertgateway.rpc.internal.exchange.RequestStream;
import io.bertgateway.rpc.internal.exchange.ResponseWriters;
import io.bertgateway.rpc.internal.exchange.ServerExchange;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.flow.Mailbox;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.protocol.Envelope;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.Identity;

/**
 * One connection as its {@link Transport} sees it: messages go in, and it moves through
 * its {@link ConversationState states}. All of it belongs to the transport's loop, but
 * for {@link #post} and {@link #logOut}.
 */
public final class Conversation {

	/** A connection that holds this much reads no further request while one waits. */
	private static final long MAX_WAITING_BYTES = 8 * 1024 * 1024;

	/** An evicted peer has this long to read why. */
	private static final long EVICTION_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final byte[] NO_HEAD = {};

	private final Transport transport;

	private final GatewayLimits limits;

	private final ConnectionSlots slots;

	private final Session session;

	private final Mailbox mailbox;

	private final Alarm alarm;

	private final MessageDecoder decoder;

	private final Inbox inbox;

	private final Workload workload;

	private final Presence presence;

	private ConversationState state = ConversationState.OPEN;

	/** How it closes once all is answered. */
	private Ending ending = Ending.GOING_AWAY;

	Conversation(Transport transport, ConversationSettings settings, Dispatcher dispatcher, BertReader reader,
			ResponseWriters writers, ConnectionSlots slots) {
		Loop loop = transport.loop();
		this.transport = transport;
		this.limits = dispatcher.limits();
		this.slots = slots;
		this.session = new Session(dispatcher, settings);
		this.mailbox = new Mailbox(loop, this::takeTurn, (failure) -> {
			dispatcher.log().addConnectionFailure(failure);
			end(Ending.ABORTED);
		});
		this.alarm = new Alarm(loop, () -> post(this::watchAll));
		this.decoder = new MessageDecoder(reader, account());
		this.inbox = new Inbox(transport, () -> new RequestStream(account(), this.mailbox), this.alarm);
		this.presence = new Presence(loop.nanoTime(), !transport.isOneShot());
		this.workload = new Workload(this.presence, transport,
				new ExchangeContext(dispatcher, writers, account(), new Outlet(transport)), this.session, this.mailbox,
				this.alarm);
	}

	/** Returns what the connection's leases draw on. */
	public Account account() {
		return this.session.account();
	}

	/** Runs a task on the loop, and then takes a turn. Safe on any thread. */
	public void post(Runnable task) {
		this.mailbox.post(task);
	}

	/** Sets the address that a proxy has given, before the first request. */
	public void locate(InetSocketAddress address) {
		this.session.locate(address);
	}

	/** Sets the identity that the transport has found, before the first request. */
	public void identify(Identity identity) {
		this.session.identify(identity);
	}

	/** Sets the trace that calls join unless a packet names another. */
	public void traceFrom(TraceOrigin origin) {
		this.session.traceFrom(origin);
	}

	/**
	 * Ends an identity that the transport gave, as its expiry would: subscriptions, byte
	 * streams and requests that have not started get 401, and the connection goes on
	 * anonymous. Another principal's later login stays. Safe on any thread.
	 */
	public void logOut(Identity ended) {
		post(() -> {
			if (this.session.requester().identity().isSamePrincipal(ended)) {
				this.session.identify(Identity.ANONYMOUS);
			}
			this.workload.failIf((exchange) -> {
				Call call = exchange.call();
				return exchange.isWaiting() && call != null && call.identity().isSamePrincipal(ended);
			}, Errors.EXPIRED);
			watchAll();
		});
	}

	/** Tells whether the transport should go on reading. */
	public boolean wantsInput() {
		if (!this.state.takesInput()) {
			return false;
		}
		RequestStream stream = this.inbox.stream();
		if (stream != null) {
			return !stream.isFull();
		}
		int waiting = this.workload.plainCount() + this.inbox.size();
		return waiting == 0 || (waiting < this.workload.maxInFlight() && !account().isOverdrawn()
				&& account().held() < Math.min(MAX_WAITING_BYTES, this.limits.maxBuffered() / 16));
	}

	/**
	 * Takes one message. The array is not kept.
	 * @param text whether it came as base64, and is to be answered so
	 */
	public void receive(byte[] bytes, int length, boolean text) {
		receive(this.decoder.decode(bytes, length, text));
	}

	/** Takes a packet that the transport has read itself, and the lease of its terms. */
	public void receive(Envelope<Request> packet, Lease lease) {
		lease.forceGrow(MessageDecoder.HEAP_PER_REQUEST);
		receive(new Arrival(packet.id(), packet.packet(), lease, false, false, null));
	}

	/**
	 * Takes the place of a message that cannot be read. Its first bytes may show its Id.
	 */
	public void refuse(byte[] head, int length, BertError error, boolean text) {
		receive(this.decoder.unreadable(head, length, error, text));
	}

	/** Has an error answered in its turn, unwrapped. */
	public void refuse(BertError error, boolean text) {
		refuse(NO_HEAD, 0, error, text);
	}

	private void receive(Arrival packet) {
		if (!this.state.takesInput()) {
			packet.discard();
			return;
		}
		Arrival arrival = packet;
		Request request = packet.request();
		if (this.transport.isOneShot() && (packet.id() != null || !request.isAnswered())) {
			arrival = packet.replacedBy(null, plainRefusalOf(request));
		}
		else if (request instanceof Request.Ping) {
			PingListener heartbeat = this.transport.heartbeat();
			if (heartbeat != null) {
				// It waits for nothing, and does not count as activity.
				packet.discard();
				heartbeat.pong(Objects.requireNonNull(packet.id()), packet.text());
				return;
			}
			arrival = packet.refusedWith(Requests.NOT_A_REQUEST);
		}
		else if (this.state.isDraining() && request.isAnswered()) {
			arrival = packet.refusedWith(Errors.SHUTTING_DOWN);
		}
		this.presence.setIdle(false);
		arrival = this.inbox.noteStream(arrival);
		if (this.inbox.isEmpty() && this.workload.canAdmit()) {
			this.workload.admit(arrival);
		}
		else {
			this.inbox.add(arrival);
			admitWaiting();
		}
	}

	private static Request plainRefusalOf(Request request) {
		if (request instanceof Request.BadInfo bad) {
			return new Request.Invalid(bad.error());
		}
		return (request instanceof Request.Invalid) ? request : new Request.Invalid(Requests.NOT_A_REQUEST);
	}

	/** Tells whether the next bytes are the chunks of a request stream. */
	public boolean expectsChunks() {
		return this.inbox.stream() != null;
	}

	/** Takes a part of a chunk, and keeps the array. */
	public void receiveChunk(byte[] piece) {
		Objects.requireNonNull(this.inbox.stream()).offer(piece);
	}

	public void endStream() {
		this.inbox.endStream();
	}

	/** Ends a request stream, if one is under way, as broken. */
	public void breakStream(BertError error) {
		this.inbox.breakStream(error);
	}

	/** Returns a measure of all the decoding that this connection has caused. */
	public long decodingWork() {
		return this.decoder.work();
	}

	/** Does all that can be done now. The transport flushes afterwards. */
	public void proceed() {
		if (this.state.isOver()) {
			return;
		}
		this.session.updateStanding();
		do {
			admitWaiting();
		}
		while (this.workload.proceedInOrder() && !this.inbox.isEmpty());
		this.workload.proceedWrapped();
		if (this.workload.hasPendingInfo()) {
			this.workload.watchPendingInfo(this.inbox.isEmpty() && wantsInput());
		}
		if (this.inbox.hasSkippedFor(this.limits.messageTimeout().toNanos())) {
			breakStream(BertError.protocol(400, "The call has ended before its byte stream"));
			endInput(Ending.REFUSED);
			this.mailbox.requestTurn();
		}
		if (this.inbox.isEmpty() && this.state.isWindingDown()) {
			windDown();
		}
		this.presence.publish();
	}

	private void admitWaiting() {
		while (!this.inbox.isEmpty() && this.workload.canAdmit()) {
			this.workload.admit(this.inbox.remove());
		}
	}

	private void windDown() {
		if (this.workload.isEmpty()) {
			end(this.ending);
		}
		else if (!this.state.takesInput() && this.workload.plainCount() == 0) {
			// No credit can come any more.
			this.workload.failIf(ServerExchange::isStarved,
					BertError.protocol(400, "The connection has ended before the subscription"));
		}
	}

	private void takeTurn() {
		proceed();
		this.transport.flush();
	}

	private void watchAll() {
		this.workload.watchAll();
	}

	/** Notes that the peer sends no more. What it has sent is still answered. */
	public void endInput(Ending ending) {
		if (this.state.takesInput()) {
			this.ending = ending;
			this.state = this.state.after(ConversationState.Event.INPUT_ENDED);
			watchAll();
		}
	}

	/** Tells whether this is on its way to an end. */
	public boolean isEnding() {
		return this.state != ConversationState.OPEN;
	}

	void turnAway(BertError error) {
		// The transport is not ready to be asked anything yet.
		this.inbox.add(this.decoder.unreadable(NO_HEAD, 0, error, false));
		endInput(Ending.GOING_AWAY);
	}

	private void drain() {
		this.state = this.state.after(ConversationState.Event.DRAIN);
		watchAll();
	}

	private void evict(BertError reason) {
		if (this.transport.isOneShot() && this.workload.isEmpty()) {
			refuse(reason, false);
		}
		this.workload.failIf((exchange) -> true, reason);
		breakStream(reason);
		endInput(Ending.GOING_AWAY);
		drain();
		this.transport.loop().schedule(() -> end(Ending.ABORTED), EVICTION_NANOS);
	}

	private void end(Ending ending) {
		if (this.state != ConversationState.CLOSED && (!this.state.isOver() || ending == Ending.ABORTED)) {
			cancel();
			this.transport.close(ending);
		}
	}

	/** Cancels all calls: nobody will read their answers. Accepted casts run on. */
	public void cancel() {
		if (!this.state.isOver()) {
			this.state = this.state.after(ConversationState.Event.END);
			this.alarm.stop();
			this.workload.abandonAll();
			this.inbox.discard();
		}
	}

	/** Notes that the connection is gone. */
	public void closed() {
		cancel();
		this.state = this.state.after(ConversationState.Event.TRANSPORT_CLOSED);
		this.slots.leave(this.presence);
	}

	ConnectionSlots.Occupant occupant() {
		return this.presence;
	}

	/**
	 * What the workload tells the conversation, and what other threads may know of it.
	 */
	private final class Presence implements ConnectionSlots.Occupant, Workload.Owner {

		private final long openedAt;

		private volatile long answeredAt;

		private volatile boolean everAnswered;

		private volatile boolean idle;

		private boolean answeredInTurn;

		Presence(long now, boolean idle) {
			this.openedAt = now;
			this.answeredAt = now;
			this.idle = idle;
		}

		@Override
		public ConversationState state() {
			return Conversation.this.state;
		}

		@Override
		public void answered(boolean mayGoOn) {
			this.answeredInTurn = true;
			if (!mayGoOn) {
				end(Ending.REFUSED);
			}
		}

		void setIdle(boolean idle) {
			if (this.idle != idle) {
				this.idle = idle;
			}
		}

		// Only answers count as activity, or pings would keep a place for good.
		void publish() {
			if (this.answeredInTurn) {
				this.answeredInTurn = false;
				this.answeredAt = Conversation.this.alarm.now();
				this.everAnswered = true;
			}
			Transport transport = Conversation.this.transport;
			setIdle(!transport.isOneShot() && Conversation.this.inbox.isEmpty()
					&& Conversation.this.workload.hasOnlySubscriptions()
					&& (!this.everAnswered || transport.isWritable()));
		}

		@Override
		public boolean isAnonymous() {
			Identity identity = Conversation.this.session.requester().identity();
			return identity.isAnonymous() || identity.isExpired();
		}

		@Override
		public boolean isGuest() {
			return Conversation.this.session.standing() == Standing.GUEST;
		}

		@Override
		public boolean isIdle() {
			return this.idle;
		}

		@Override
		public long openedAt() {
			return this.openedAt;
		}

		@Override
		public boolean hasBeenAnswered() {
			return this.everAnswered;
		}

		@Override
		public long answeredAt() {
			return this.answeredAt;
		}

		@Override
		public void evict(BertError reason) {
			post(() -> Conversation.this.evict(reason));
		}

		@Override
		public void drain() {
			post(Conversation.this::drain);
		}

		@Override
		public void abort() {
			post(() -> end(Ending.ABORTED));
		}

	}

}
