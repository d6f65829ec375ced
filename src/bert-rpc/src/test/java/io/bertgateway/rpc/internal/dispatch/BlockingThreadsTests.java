package io.bertgateway.rpc.internal.dispatch;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.module.BertCall;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

/** A loop stays awake only for a lone call of a function that was quick. */
class BlockingThreadsTests {

	@AutoClose
	private final BlockingThreads threads = new BlockingThreads(8, new Shortages());

	private final BlockingThreads.Lane lane = this.threads.lane((call) -> Mono.empty(), BertCall.Kind.CALL,
			Standing.MEMBER);

	private final WatchedLoop loop = new WatchedLoop();

	private final CompletableFuture<Void> gate = new CompletableFuture<>();

	@BeforeEach
	void needsTwoCores() {
		assumeThat(Runtime.getRuntime().availableProcessors()).as("cores").isGreaterThan(1);
	}

	@Test
	void staysAwakeUntilTheCallIsOver() {
		BooleanSupplier waiting = startAfterAQuickCall();
		assertThat(waiting.getAsBoolean()).isTrue();
		this.gate.complete(null);
		awaitIdle();
		assertThat(waiting.getAsBoolean()).isFalse();
	}

	@Test
	void sleepsOnceThereIsASecondCall() {
		BooleanSupplier waiting = startAfterAQuickCall();
		this.lane.submit(this.gate::join, this.loop);
		assertThat(waiting.getAsBoolean()).isFalse();
		assertThat(this.loop.vigils).containsExactly(waiting);
		this.gate.complete(null);
	}

	@Test
	void sleepsThroughAFunctionThatWasSlow() {
		for (int i = 0; i < 3; i++) {
			this.lane.submit(() -> Mono.delay(Duration.ofMillis(2)).block(), this.loop);
			awaitIdle();
		}
		assertThat(this.loop.vigils).isEmpty();
	}

	// A busy machine can make any one call slow, so this tries until one was not.
	private BooleanSupplier startAfterAQuickCall() {
		await().pollInSameThread().pollInterval(Duration.ofMillis(1)).until(() -> {
			this.lane.submit(() -> {
				if (!this.loop.vigils.isEmpty()) {
					this.gate.join();
				}
			}, this.loop);
			this.loop.endReading();
			if (this.loop.vigils.isEmpty()) {
				awaitIdle();
			}
			return !this.loop.vigils.isEmpty();
		});
		return this.loop.vigils.get(0);
	}

	private void awaitIdle() {
		this.loop.endReading();
		await().pollInterval(Duration.ofMillis(1)).until(() -> this.threads.busy() == 0);
	}

	private static final class WatchedLoop implements Loop {

		private final List<BooleanSupplier> vigils = new CopyOnWriteArrayList<>();

		private final List<Runnable> afterReading = new CopyOnWriteArrayList<>();

		void endReading() {
			this.afterReading.forEach(Runnable::run);
			this.afterReading.clear();
		}

		@Override
		public void afterReading(Runnable task) {
			this.afterReading.add(task);
		}

		@Override
		public void stayAwakeWhile(BooleanSupplier waiting) {
			this.vigils.add(waiting);
		}

		@Override
		public long nanoTime() {
			return 0;
		}

		@Override
		public void execute(Runnable task) {
			throw new UnsupportedOperationException();
		}

		@Override
		public Timer schedule(Runnable task, long delayNanos) {
			throw new UnsupportedOperationException();
		}

	}

}
