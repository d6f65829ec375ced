package io.bertgateway.rpc.client;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.ErrorReader;

/**
 * Runs exchanges side by side as {@code {mux, Id, Packet}}. No id is used twice, so a
 * late answer finds no exchange and is dropped.
 */
final class MultiplexedConnection extends Connection {

	/** The most credit that one subscription has outstanding. */
	private static final int WINDOW = 256;

	private final Map<Long, Slot> byId = new LinkedHashMap<>();

	private final Map<Exchange, Slot> byExchange = new HashMap<>();

	private long lastId;

	private boolean flushScheduled;

	MultiplexedConnection(Pool pool, Link link) {
		super(pool, link);
	}

	@Override
	void send(Exchange exchange) {
		Slot slot = new Slot(++this.lastId, exchange);
		this.byId.put(slot.id, slot);
		this.byExchange.put(exchange, slot);
		Term request = exchange.packet();
		if (exchange.kind() == Exchange.Kind.SUBSCRIBE) {
			slot.credit = Math.max(1, Math.min(exchange.demand(), WINDOW));
			request = exchange.request().subscription(slot.credit);
		}
		for (Term info : exchange.request().infoPackets()) {
			if (!sendOrFail(slot, info)) {
				return;
			}
		}
		sendOrFail(slot, request);
	}

	private boolean sendOrFail(Slot slot, Term packet) {
		Throwable failure = write(slot, packet).cause();
		TermException unwritable = (failure != null) ? unwritable(failure) : null;
		if (unwritable != null) {
			cancel(slot);
			slot.exchange.fail(unwritable);
		}
		return unwritable == null;
	}

	/** All that the event loop has queued by now leaves in one flush. */
	private ChannelFuture write(Slot slot, Term packet) {
		if (!this.flushScheduled) {
			this.flushScheduled = true;
			this.channel.eventLoop().execute(() -> {
				this.flushScheduled = false;
				this.channel.flush();
			});
		}
		return this.channel.write(Packets.mux(slot.id, packet));
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		Term wrapper = (Term) message;
		if (!Packets.is(wrapper, "mux", 3) || !(Packets.field(wrapper, 1) instanceof IntegerTerm id)
				|| !id.fitsLong()) {
			readUnwrapped(wrapper);
			return;
		}
		noteAnswer();
		Slot slot = this.byId.get(id.longValue());
		if (slot == null) {
			return;
		}
		Term packet = Packets.field(wrapper, 2);
		boolean subscription = slot.exchange.kind() == Exchange.Kind.SUBSCRIBE;
		if (Packets.is(packet, "info", 3)) {
			if (!subscription) {
				slot.exchange.emit(packet);
			}
		}
		else if (subscription && Packets.is(packet, "next", 2)) {
			readItem(slot, Packets.field(packet, 1));
		}
		else {
			forget(slot);
			slot.exchange.answer(packet, this);
		}
	}

	private void readItem(Slot slot, Term item) {
		if (slot.credit-- == 0) {
			breakOff("sent more items than it had credit for", null);
			return;
		}
		slot.exchange.emit(item);
		topUp(slot);
	}

	private void topUp(Slot slot) {
		long wanted = Math.min(slot.exchange.demand(), WINDOW) - slot.credit;
		if (wanted > 0 && wanted >= slot.credit && !slot.exchange.isEnded()) {
			slot.credit += wanted;
			write(slot, Packets.more(wanted));
		}
	}

	/**
	 * The server could not tell which request it refuses, or does not multiplex at all.
	 */
	private void readUnwrapped(Term packet) {
		BertError error = ErrorReader.read(packet);
		if (error != null && this.byId.size() == 1) {
			shut().get(0).answer(packet, this);
		}
		else {
			breakOff("answered a multiplexed request with " + packet.toString(200), null);
		}
	}

	private void forget(Slot slot) {
		this.byId.remove(slot.id);
		this.byExchange.remove(slot.exchange);
		this.pool.release(this);
	}

	private void cancel(Slot slot) {
		write(slot, Packets.CANCEL);
		forget(slot);
	}

	@Override
	List<Exchange> takeExchanges() {
		List<Exchange> exchanges = this.byId.values().stream().map((slot) -> slot.exchange).toList();
		this.byId.clear();
		this.byExchange.clear();
		return exchanges;
	}

	@Override
	public void abandon(Exchange exchange, boolean timedOut) {
		this.channel.eventLoop().execute(() -> {
			Slot slot = this.byExchange.get(exchange);
			if (slot != null) {
				// Silence for a whole timeout may be a dead peer. Ticks find that out for
				// a node.
				if (timedOut && !answeredSince(slot.sentAt) && !address().isNode()) {
					this.pool.retire(this);
				}
				cancel(slot);
			}
		});
	}

	@Override
	public void demandRose(Exchange exchange) {
		if (exchange.kind() == Exchange.Kind.SUBSCRIBE) {
			this.channel.eventLoop().execute(() -> {
				Slot slot = this.byExchange.get(exchange);
				if (slot != null) {
					topUp(slot);
				}
			});
		}
	}

	private static final class Slot {

		private final long id;

		private final Exchange exchange;

		private final long sentAt = System.nanoTime();

		private long credit;

		Slot(long id, Exchange exchange) {
			this.id = id;
			this.exchange = exchange;
		}

	}

}
