package io.bertgateway.rpc.client;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * Runs exchanges side by side as {@code {mux, Id, Packet}}. No id is used twice, so a
 * late answer finds no exchange and is dropped. A request is encoded only when the socket
 * takes more, so one that is given up before then leaves nothing behind.
 */
final class MultiplexedConnection extends Connection {

	/** The most credit that one subscription has outstanding. */
	private static final int WINDOW = 256;

	private final Set<ClientExchange> unsent = new LinkedHashSet<>();

	private final Map<Term, Slot> byId = new LinkedHashMap<>();

	private final Map<ClientExchange, Slot> byExchange = new HashMap<>();

	private long lastId;

	private boolean flushScheduled;

	MultiplexedConnection(Owner pool, KnownServer server, Link link) {
		super(pool, server, link);
	}

	@Override
	void send(ClientExchange exchange) {
		if (exchange.isEnded()) {
			releaseUnused();
		}
		else if (this.unsent.isEmpty() && this.channel.isWritable()) {
			transmit(exchange);
		}
		else {
			this.unsent.add(exchange);
		}
	}

	/** Netty tells of this in the middle of a flush. */
	@Override
	public void channelWritabilityChanged(ChannelHandlerContext context) {
		this.channel.eventLoop().execute(() -> {
			while (!this.unsent.isEmpty() && this.channel.isWritable()) {
				ClientExchange first = this.unsent.iterator().next();
				this.unsent.remove(first);
				transmit(first);
			}
		});
	}

	private void transmit(ClientExchange exchange) {
		if (!exchange.markSent()) {
			releaseUnused();
			return;
		}
		Slot slot = new Slot(Term.integer(++this.lastId), exchange);
		Request.Invocation invocation = exchange.invocation();
		if (slot.isSubscription()) {
			slot.credit = Math.max(1, Math.min(exchange.demand(), WINDOW));
			invocation = exchange.request().toSubscription(slot.credit);
		}
		RuntimeException unwritable = write(exchange, slot.id, invocation);
		if (unwritable != null) {
			releaseUnused();
			exchange.fail(unwritable);
			return;
		}
		this.byId.put(slot.id, slot);
		this.byExchange.put(exchange, slot);
		flushSoon();
	}

	private void steer(Slot slot, Request packet) {
		Object frame = this.link.framing().frame(slot.id, packet);
		if (frame != null) {
			this.channel.write(frame);
			flushSoon();
		}
	}

	/** All that the event loop has queued by now leaves in one flush. */
	private void flushSoon() {
		if (!this.flushScheduled) {
			this.flushScheduled = true;
			this.channel.eventLoop().execute(() -> {
				this.flushScheduled = false;
				this.channel.flush();
			});
		}
	}

	@Override
	public @Nullable ClientExchange waitingFor(@Nullable Term id) {
		Slot slot = this.byId.get(id);
		return (slot != null) ? slot.exchange : null;
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		Incoming packet = (Incoming) message;
		if (packet.id() == null) {
			readUnwrapped(packet);
			return;
		}
		noteAnswer();
		Slot slot = this.byId.get(packet.id());
		if (slot == null) {
			return;
		}
		Response response = packet.response();
		if (response instanceof Response.Info) {
			if (!slot.isSubscription()) {
				slot.exchange.emit(new AnswerPart.Packet(response));
			}
		}
		else if (slot.isSubscription() && response instanceof Response.Next) {
			readItem(slot, response);
		}
		else {
			// The error may be our own, for an item that found no room.
			if (slot.isSubscription() && response instanceof Response.Failure) {
				steer(slot, new Request.Cancel());
			}
			forget(slot);
			slot.exchange.answer(packet, address(), token());
		}
	}

	private void readItem(Slot slot, Response item) {
		if (slot.credit-- == 0) {
			breakOff("sent more items than it had credit for", null);
			return;
		}
		slot.exchange.emit(new AnswerPart.Packet(item));
		topUp(slot);
	}

	private void topUp(Slot slot) {
		long wanted = Math.min(slot.exchange.demand(), WINDOW) - slot.credit;
		if (wanted > 0 && wanted >= slot.credit && !slot.exchange.isEnded()) {
			slot.credit += wanted;
			steer(slot, new Request.More(wanted));
		}
	}

	/**
	 * The server could not tell which request it refuses, or does not multiplex at all.
	 */
	private void readUnwrapped(Incoming packet) {
		if (packet.error() != null && this.byId.size() == 1) {
			shut().get(0).answer(packet, address(), token());
		}
		else {
			breakOff("answered a multiplexed request with " + packet, null);
		}
	}

	private void forget(Slot slot) {
		this.byId.remove(slot.id);
		this.byExchange.remove(slot.exchange);
		this.pool.release(this);
	}

	@Override
	List<ClientExchange> takeExchanges() {
		List<ClientExchange> exchanges = this.byId.values().stream().map((slot) -> slot.exchange).toList();
		this.byId.clear();
		this.byExchange.clear();
		return exchanges;
	}

	@Override
	List<ClientExchange> takeUnsent() {
		List<ClientExchange> exchanges = List.copyOf(this.unsent);
		this.unsent.clear();
		return exchanges;
	}

	@Override
	public void abandon(ClientExchange exchange, boolean timedOut) {
		this.channel.eventLoop().execute(() -> {
			Slot slot = this.byExchange.get(exchange);
			if (slot == null && !this.unsent.remove(exchange)) {
				return;
			}
			boolean inSilence = (slot == null || !slot.isSubscription()) && noteGivenUp(exchange);
			// A node takes no second connection, and ticks tell whether this one is dead.
			if (inSilence && timedOut && !address().isNode()) {
				this.pool.retire(this);
			}
			if (slot != null) {
				steer(slot, new Request.Cancel());
				forget(slot);
				this.link.answers().review();
			}
			else {
				releaseUnused();
			}
		});
	}

	@Override
	public void demandRose(ClientExchange exchange) {
		if (exchange.kind() == ClientExchange.Kind.SUBSCRIBE) {
			this.channel.eventLoop().execute(() -> {
				Slot slot = this.byExchange.get(exchange);
				if (slot != null) {
					topUp(slot);
				}
			});
		}
	}

	private static final class Slot {

		private final Term id;

		private final ClientExchange exchange;

		private long credit;

		Slot(Term id, ClientExchange exchange) {
			this.id = id;
			this.exchange = exchange;
		}

		boolean isSubscription() {
			return this.exchange.kind() == ClientExchange.Kind.SUBSCRIBE;
		}

	}

}
