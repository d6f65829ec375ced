package io.bertgateway.rpc.client;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import io.bertgateway.rpc.internal.flow.CallMemory;
import io.bertgateway.rpc.internal.flow.Precedence;
import io.bertgateway.rpc.internal.flow.Standing;

/**
 * The exchanges that wait for a place on a pool's connections. Those that a gateway
 * forwards for guests go second, and get only the guests' part of the line and of the
 * places. The pool's lock guards it.
 */
final class WaitingLine {

	private final Set<ClientExchange> members = new LinkedHashSet<>();

	private final Set<ClientExchange> guests = new LinkedHashSet<>();

	private final Precedence precedence = new Precedence();

	private final int maxQueued;

	private final Runnable onGuestLeft;

	private long placesForGuests;

	/**
	 * Creates a line.
	 * @param places how many exchanges the pool runs at once
	 * @param onGuestLeft must take the lock, and call {@link #freeGuestPlace()}
	 */
	WaitingLine(int maxQueued, long places, Runnable onGuestLeft) {
		this.maxQueued = maxQueued;
		this.placesForGuests = Standing.GUEST.partOf(places);
		this.onGuestLeft = onGuestLeft;
	}

	int size() {
		return this.members.size() + this.guests.size();
	}

	/** Returns how many could start, if there were connections. */
	int ready() {
		return this.members.size() + (int) Math.min(this.guests.size(), this.placesForGuests);
	}

	/**
	 * A gateway's cast is let in even when full. The gateway has its own limit on those.
	 */
	boolean tryAdd(ClientExchange exchange) {
		CallMemory call = exchange.memory().call();
		boolean guest = call.standing() == Standing.GUEST;
		long roomForGuests = Standing.GUEST.partOf(this.maxQueued);
		boolean full = this.members.size() + Math.min(this.guests.size(), roomForGuests) >= this.maxQueued
				|| (guest && this.guests.size() >= roomForGuests);
		if (full && !call.isPromised()) {
			return false;
		}
		(guest ? this.guests : this.members).add(exchange);
		return true;
	}

	void remove(ClientExchange exchange) {
		this.members.remove(exchange);
		this.guests.remove(exchange);
	}

	/** Takes out the next one. Some must be {@link #ready()}. */
	ClientExchange next() {
		boolean guest = this.precedence.picksSecond(!this.members.isEmpty(), ready() > this.members.size());
		Iterator<ClientExchange> line = (guest ? this.guests : this.members).iterator();
		ClientExchange exchange = line.next();
		line.remove();
		if (guest && exchange.takePlace(this.onGuestLeft)) {
			this.placesForGuests--;
		}
		return exchange;
	}

	void freeGuestPlace() {
		this.placesForGuests++;
	}

	List<ClientExchange> takeAll() {
		List<ClientExchange> all = new ArrayList<>(this.members);
		all.addAll(this.guests);
		this.members.clear();
		this.guests.clear();
		return all;
	}

}
