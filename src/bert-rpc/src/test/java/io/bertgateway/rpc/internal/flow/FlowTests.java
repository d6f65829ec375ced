package io.bertgateway.rpc.internal.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.VirtualLoop;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** Budgets, leases, quotas and deadlines. */
class FlowTests {

	private static final int MB = 1 << 20;

	private final AtomicInteger refusals = new AtomicInteger();

	private final MemoryBudget budget = new MemoryBudget(64 * MB, this.refusals::incrementAndGet);

	@Test
	void aLeaseGivesItsBytesBackOnce() {
		Budget share = this.budget.shareOf("upstream", Standing.MEMBER);
		Lease lease = Lease.tryOf(share, 100);
		assertThat(lease.tryResize(300)).isTrue();
		lease.shrink(50);
		lease.absorb(Lease.force(share, 7));
		lease.absorb(Lease.force(Budget.UNLIMITED, 3));
		assertThat(this.budget.used()).isEqualTo(260).isEqualTo(lease.size());
		lease.close();
		lease.close();
		lease.forceGrow(5);
		assertThat(lease.tryGrow(5)).isFalse();
		assertThat(this.budget.used()).isZero();
	}

	@Test
	void guestsLeaveAQuarterAndLargeHoldersAnEighth() {
		assertThat(fill(Standing.GUEST, MB)).isEqualTo(42 * MB);
		assertThat(fill(Standing.GUEST, MB / 8)).isEqualTo(6 * MB);
		assertThat(fill(Standing.MEMBER, MB)).isEqualTo(8 * MB);
		assertThat(fill(Standing.MEMBER, MB / 8)).isEqualTo(8 * MB);
		assertThat(this.refusals).hasValue(4);
	}

	@Test
	void anOverdraftOfGuestsTakesNothingFromMembers() {
		fill(Standing.GUEST, MB / 8);
		Account guest = this.budget.open(Standing.GUEST);
		assertThat(Lease.tryOf(guest, Account.ALLOWANCE)).isNotNull();
		assertThat(Lease.tryOf(guest, 1)).isNull();
		assertThat(guest.isOverdrawn()).isFalse();
		Lease forced = Lease.force(guest, 30 * MB);
		assertThat(guest.isOverdrawn()).isTrue();
		assertThat(fill(Standing.MEMBER, MB / 8)).isEqualTo(16 * MB);
		forced.close();
		assertThat(this.budget.used()).isEqualTo(64 * MB + Account.ALLOWANCE);
	}

	@Test
	void aLoginMovesWhatAConnectionHolds() {
		Account account = this.budget.open(Standing.GUEST);
		Lease lease = Lease.tryOf(account, 8 * MB);
		account.moveTo(Standing.MEMBER);
		assertThat(fill(Standing.GUEST, MB / 8)).isEqualTo(48 * MB);
		lease.close();
		assertThat(this.budget.used()).isEqualTo(48 * MB);
	}

	@Test
	void anUpstreamLeavesRoomForOthers() {
		assertThat(Lease.tryOf(this.budget.shareOf("frozen", Standing.MEMBER), 42 * MB)).isNotNull();
		assertThat(Lease.tryOf(this.budget.shareOf("frozen", Standing.MEMBER), MB)).isNull();
		assertThat(Lease.tryOf(this.budget.shareOf("healthy", Standing.MEMBER), 10 * MB)).isNotNull();
	}

	@Test
	void requestsThatWaitForAnUpstreamCountInItsShareAlone() {
		Budget queue = this.budget.queueOf("frozen", Standing.MEMBER);
		Budget share = this.budget.shareOf("frozen", Standing.MEMBER);
		try (Lease waiting = Lease.tryOf(queue, 28 * MB)) {
			assertThat(waiting).isNotNull();
			assertThat(this.budget.used()).isZero();
			assertThat(Lease.tryOf(queue, MB)).isNull();
			assertThat(Lease.tryOf(share, 15 * MB)).isNull();
			assertThat(Lease.tryOf(share, 14 * MB)).isNotNull();
		}
		assertThat(Lease.tryOf(share, 28 * MB)).isNotNull();
	}

	@Test
	void anAccountEndsAtZeroWhateverThreadsDo() {
		Account account = new MemoryBudget(MB, this.refusals::incrementAndGet).open(Standing.GUEST);
		Account counted = this.budget.open(Standing.GUEST);
		IntStream.range(0, 4).mapToObj((seed) -> CompletableFuture.runAsync(() -> {
			Random random = new Random(seed);
			for (int i = 0; i < 20_000; i++) {
				try (Lease lease = Lease.force(random.nextBoolean() ? account : counted, random.nextInt(3000))) {
					lease.tryGrow(random.nextInt(600_000));
				}
			}
		}, (task) -> new Thread(task).start())).toList().forEach(CompletableFuture::join);
		assertThat(List.of(account.held(), counted.held(), this.budget.used())).containsOnly(0L);
	}

	private long fill(Standing standing, int each) {
		long taken = 0;
		while (Lease.tryOf(this.budget.open(standing), each) != null) {
			taken += each;
		}
		return taken;
	}

	@Test
	void noHolderAndNoGuestsTakeAllOfAQuota() {
		Quota quota = new Quota(64, 3);
		assertThat(takeAll(quota, "slow", Standing.GUEST)).isEqualTo(36);
		assertThat(IntStream.range(0, 9).map((other) -> takeAll(quota, other, Standing.GUEST)).sum()).isEqualTo(12);
		assertThat(takeAll(quota, "slow", Standing.MEMBER)).isEqualTo(12);
		quota.giveBack("slow", Standing.GUEST, 36);
		assertThat(quota.used()).isEqualTo(24);
	}

	private static int takeAll(Quota quota, Object holder, Standing standing) {
		int taken = 0;
		while (Lease.tryOf(quota.budgetOf(holder, standing), 1) != null) {
			taken++;
		}
		return taken;
	}

	@Test
	void aDeadlineRunsFromTheFirstLookAndRingsWhenItPasses() {
		VirtualLoop loop = new VirtualLoop();
		List<Long> rings = new ArrayList<>();
		Deadline deadline = new Deadline(new Alarm(loop, () -> rings.add(loop.nanoTime())));
		loop.pass(Duration.ofNanos(5));
		assertThat(deadline.hasPassed(10)).isFalse();
		loop.pass(Duration.ofNanos(50));
		assertThat(rings).containsExactly(15L);
		assertThat(deadline.hasPassed(10)).isTrue();
		deadline.reset();
		assertThat(deadline.hasPassed(10)).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "a", "7", "-1", "1.5", "\"text\"", "<<1,2,3>>", "<<1:3>>", "[a|b]", "{}", "[]",
			"#{a => [1,300,{x}]}", "123456789012345678901234567890" })
	void aTermIsNoSmallerThanItsEstimate(String text) {
		for (Dialect dialect : List.of(Dialect.ERLANG, Dialect.BROWSER)) {
			int size = BertWriter.of(dialect).write(erl(text)).length;
			assertThat(TermSize.atLeast(erl(text), Long.MAX_VALUE)).isBetween(size / 4L, (long) size);
		}
	}

	@Test
	void anEstimateStopsAtItsLimit() {
		Term doubled = Term.atom("a");
		for (int i = 0; i < 100; i++) {
			doubled = Term.tuple(doubled, doubled);
		}
		assertThat(TermSize.atLeast(doubled, 10_000)).isBetween(10_000L, 11_000L);
	}

	@Test
	void keepsTheLastEighthFromGuestsHoweverLittleEachHolds() {
		MemoryBudget budget = new MemoryBudget(8 << 20, () -> {
		});
		assertThat(Lease.tryOf(budget.open(Standing.MEMBER), 4 << 20)).isNotNull();
		for (int i = 0; i < 200; i++) {
			Lease.tryOf(budget.open(Standing.GUEST), 32 << 10);
		}
		assertThat(budget.used()).isEqualTo(7 << 20);
		assertThat(Lease.tryOf(budget.shareOf("upstream", Standing.MEMBER), 1000)).isNotNull();
	}

}
