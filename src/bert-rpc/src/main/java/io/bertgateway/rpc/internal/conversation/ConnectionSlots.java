package io.bertgateway.rpc.internal.conversation;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Shortages;

/**
 * The places for connections. When all are taken, a newcomer gets that of an anonymous
 * connection, since the newcomer may be about to log in. Safe on any thread.
 */
final class ConnectionSlots {

	/** A new connection has this long to send its login before it counts as idle. */
	private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final Set<Occupant> occupants = ConcurrentHashMap.newKeySet();

	private final AtomicInteger count = new AtomicInteger();

	private final int max;

	private final Shortages shortages;

	ConnectionSlots(int max, Shortages shortages) {
		this.max = max;
		this.shortages = shortages;
	}

	int count() {
		return this.count.get();
	}

	BertError full() {
		return BertError.server(503, Errors.past("max-connections", "The gateway has " + this.max + " connections"));
	}

	boolean tryTake(Occupant newcomer) {
		if (this.count.incrementAndGet() > this.max && !evictOne(newcomer.openedAt())) {
			this.count.decrementAndGet();
			return false;
		}
		this.occupants.add(newcomer);
		return true;
	}

	boolean leave(Occupant occupant) {
		boolean left = this.occupants.remove(occupant);
		if (left) {
			this.count.decrementAndGet();
		}
		return left;
	}

	void forEach(Consumer<Occupant> action) {
		this.occupants.forEach(action);
	}

	private boolean evictOne(long now) {
		this.shortages.note(Shortages.Resource.CONNECTIONS);
		for (Occupant victim = findVictim(now); victim != null; victim = findVictim(now)) {
			if (leave(victim)) {
				victim.evict(full());
				return true;
			}
		}
		return false;
	}

	/**
	 * The longest idle goes first, and then the oldest. Guests keep an eighth of the
	 * places for work that is under way.
	 */
	private @Nullable Occupant findVictim(long now) {
		Occupant longestIdle = null;
		Occupant oldestSettling = null;
		Occupant oldestGuest = null;
		int guests = 0;
		for (Occupant occupant : this.occupants) {
			if (!occupant.isAnonymous()) {
				continue;
			}
			if (occupant.isGuest()) {
				guests++;
				oldestGuest = older(oldestGuest, occupant);
			}
			if (!occupant.isIdle()) {
				continue;
			}
			if (!occupant.hasBeenAnswered() && now - occupant.openedAt() < SETTLING_NANOS) {
				oldestSettling = older(oldestSettling, occupant);
			}
			else if (longestIdle == null || occupant.answeredAt() - longestIdle.answeredAt() < 0) {
				longestIdle = occupant;
			}
		}
		if (longestIdle != null) {
			return longestIdle;
		}
		return (guests > Math.max(1, this.max / 8)) ? oldestGuest : oldestSettling;
	}

	private static Occupant older(@Nullable Occupant one, Occupant other) {
		return (one != null && one.openedAt() - other.openedAt() <= 0) ? one : other;
	}

	/** A conversation as other threads see it. */
	interface Occupant {

		/** Tells whether it has no login, or an expired one. */
		boolean isAnonymous();

		boolean isGuest();

		/** Tells whether it waits for nothing but subscriptions. */
		boolean isIdle();

		long openedAt();

		boolean hasBeenAnswered();

		/** Returns when it last got an answer, or else when it was opened. */
		long answeredAt();

		/** Has it fail what is under way, and go. */
		void evict(BertError reason);

		/** Has it answer what it has received, refuse the rest, and go. */
		void drain();

		void abort();

	}

}
