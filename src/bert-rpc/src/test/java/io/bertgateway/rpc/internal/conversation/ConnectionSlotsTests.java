package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Shortages;

import static org.assertj.core.api.Assertions.assertThat;

class ConnectionSlotsTests {

	private static final int PLACES = 6400;

	private static final long LATER = TimeUnit.MINUTES.toNanos(1);

	private final ConnectionSlots slots = new ConnectionSlots(PLACES, new Shortages());

	private final List<Long> evicted = new ArrayList<>();

	private long looks;

	@Test
	void aFloodEvictsTheOldestGuestsWithoutASearchForEachNewcomer() {
		List<Peer> guests = fill(true, false);
		assertThat(admitMembers(PLACES)).isEqualTo(PLACES - PLACES / 8);
		assertThat(this.evicted)
			.isEqualTo(guests.stream().limit(PLACES - PLACES / 8).map((guest) -> guest.openedAt).toList());
		assertThat(this.looks / PLACES).isLessThan(100);
	}

	@Test
	void sparesWhoeverHasLoggedInOrBeenActiveSinceTheSearch() {
		List<Peer> guests = fill(true, true);
		admitMembers(1);
		guests.get(1).anonymous = false;
		guests.get(2).idle = false;
		guests.get(3).answeredAt = LATER;
		this.slots.leave(guests.get(4));
		admitMembers(2);
		assertThat(this.evicted).containsExactly(0L, 5L);
	}

	@Test
	void searchesAgainSoonAfterFindingNobody() {
		List<Peer> members = fill(false, true);
		assertThat(admitMembers(1)).isZero();
		members.get(7).anonymous = true;
		assertThat(this.slots.tryTake(new Peer(2 * LATER, true, true))).isTrue();
		assertThat(this.evicted).containsExactly(7L);
	}

	private List<Peer> fill(boolean anonymous, boolean idle) {
		List<Peer> peers = IntStream.range(0, PLACES).mapToObj((i) -> new Peer(i, anonymous, idle)).toList();
		assertThat(peers).allMatch(this.slots::tryTake);
		return peers;
	}

	private int admitMembers(int count) {
		int admitted = 0;
		for (int i = 0; i < count; i++) {
			admitted += this.slots.tryTake(new Peer(LATER, false, false)) ? 1 : 0;
		}
		return admitted;
	}

	private final class Peer implements ConnectionSlots.Occupant {

		private final long openedAt;

		private long answeredAt;

		private boolean anonymous;

		private boolean idle;

		Peer(long openedAt, boolean anonymous, boolean idle) {
			this.openedAt = openedAt;
			this.answeredAt = openedAt;
			this.anonymous = anonymous;
			this.idle = idle;
		}

		@Override
		public boolean isAnonymous() {
			ConnectionSlotsTests.this.looks++;
			return this.anonymous;
		}

		@Override
		public boolean isGuest() {
			return this.anonymous;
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
			return true;
		}

		@Override
		public long answeredAt() {
			return this.answeredAt;
		}

		@Override
		public void evict(BertError reason) {
			ConnectionSlotsTests.this.evicted.add(this.openedAt);
		}

		@Override
		public void drain() {
		}

		@Override
		public void abort() {
		}

	}

}
