package io.bertgateway.rpc.client;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class TimeoutsTests {

	private final Timeouts timeouts = new Timeouts();

	private final Queue<String> rung = new ConcurrentLinkedQueue<>();

	private Disposable add(String name, long millis) {
		return this.timeouts.add(() -> this.rung.add(name), TimeUnit.MILLISECONDS.toNanos(millis));
	}

	@Test
	void anEarlierTimeoutDoesNotWaitForALaterOne() {
		Disposable late = add("late", 600_000);
		add("early", 10);
		await().untilAsserted(() -> assertThat(this.rung).containsExactly("early"));
		late.dispose();
	}

	@Test
	void theTimerIsSetAgainAfterItHasRungInVain() {
		synchronized (this.timeouts) {
			add("met", 10).dispose();
			add("missed", 100);
		}
		await().untilAsserted(() -> assertThat(this.rung).containsExactly("missed"));
		add("next", 10);
		await().untilAsserted(() -> assertThat(this.rung).containsExactly("missed", "next"));
	}

	@Test
	void outlivesTheSchedulerThatItWasSetOn() {
		Schedulers.Snapshot usual = Schedulers.setFactoryWithSnapshot(new Schedulers.Factory() {
		});
		add("before", 200);
		Schedulers.resetFrom(usual);
		add("after", 300);
		await().untilAsserted(() -> assertThat(this.rung).containsExactlyInAnyOrder("before", "after"));
	}

}
