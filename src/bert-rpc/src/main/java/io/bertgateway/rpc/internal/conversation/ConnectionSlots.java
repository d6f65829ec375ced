package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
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

	private static final long SEARCH_LASTS_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

	private static final int PLACES_PER_CANDIDATE = 64;

	/** Who goes next, by the last search. */
	private final Queue<Candidate> candidates = new ArrayDeque<>();

	private final Set<Occupant> occupants = ConcurrentHashMap.newKeySet();

	private final AtomicInteger count = new AtomicInteger();

	private final int max;

	private final Shortages shortages;

	private long searchedAt;

	/** How many more newcomers go by a search that found nobody. */
	private int refusalsLeft;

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
		for (Occupant victim = nextVictim(now); victim != null; victim = nextVictim(now)) {
			if (leave(victim)) {
				victim.evict(full());
				return true;
			}
		}
		return false;
	}

	/**
	 * A search looks at every connection, and on an event loop. So one serves several
	 * newcomers, or a flood of them would keep the next one waiting for many seconds.
	 */
	private synchronized @Nullable Occupant nextVictim(long now) {
		if (now - this.searchedAt > SEARCH_LASTS_NANOS) {
			this.candidates.clear();
			this.refusalsLeft = 0;
		}
		if (this.refusalsLeft > 0) {
			this.refusalsLeft--;
			return null;
		}
		for (Candidate candidate = this.candidates.poll(); candidate != null; candidate = this.candidates.poll()) {
			if (candidate.stillQualifies()) {
				return candidate.occupant();
			}
		}
		int newcomers = Math.max(1, this.max / PLACES_PER_CANDIDATE);
		this.candidates.addAll(search(now, newcomers));
		this.searchedAt = now;
		Candidate first = this.candidates.poll();
		if (first == null) {
			this.refusalsLeft = newcomers - 1;
			return null;
		}
		return first.occupant();
	}

	/**
	 * The longest idle go first, and then the oldest. Guests keep an eighth of the places
	 * for work that is under way.
	 */
	private List<Candidate> search(long now, int wanted) {
		List<Candidate> idle = new ArrayList<>();
		List<Candidate> settling = new ArrayList<>();
		List<Candidate> guests = new ArrayList<>();
		for (Occupant occupant : this.occupants) {
			if (!occupant.isAnonymous()) {
				continue;
			}
			if (occupant.isGuest()) {
				guests.add(new Candidate(occupant, occupant.openedAt(), false));
			}
			if (occupant.isIdle()) {
				boolean isNew = !occupant.hasBeenAnswered() && now - occupant.openedAt() < SETTLING_NANOS;
				(isNew ? settling : idle).add(new Candidate(occupant, occupant.answeredAt(), true));
			}
		}
		if (!idle.isEmpty()) {
			return earliest(idle, wanted, now);
		}
		int spareGuests = guests.size() - Math.max(1, this.max / 8);
		return (spareGuests > 0) ? earliest(guests, Math.min(wanted, spareGuests), now)
				: earliest(settling, wanted, now);
	}

	private static List<Candidate> earliest(List<Candidate> all, int wanted, long now) {
		all.sort(Comparator.comparingLong((candidate) -> candidate.since() - now));
		return all.subList(0, Math.min(wanted, all.size()));
	}

	private record Candidate(Occupant occupant, long since, boolean forIdleness) {

		boolean stillQualifies() {
			return this.occupant.isAnonymous()
					&& (!this.forIdleness || (this.occupant.isIdle() && this.occupant.answeredAt() == this.since));
		}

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
