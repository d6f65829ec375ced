package io.bertgateway.rpc.internal.dispatch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

import io.netty.util.concurrent.DefaultEventExecutor;
import io.netty.util.concurrent.EventExecutor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.rpc.internal.flow.Loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class HandOverTests {

	/** The threads that have been asked for, which a test runs by hand. */
	private final Queue<Runnable> threads = new ArrayDeque<>();

	private final List<Integer> done = new ArrayList<>();

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void noTaskWaitsForOneThatBlocks(boolean virtual) throws InterruptedException {
		ExecutorService pool = Executors.newCachedThreadPool();
		CompletableFuture<Void> end = new CompletableFuture<>();
		CountDownLatch started = new CountDownLatch(100);
		HandOver handOver = new HandOver(pool, virtual);
		try {
			for (int i = 0; i < 100; i++) {
				handOver.add(() -> {
					started.countDown();
					end.join();
				});
			}
			assertThat(started.await(30, TimeUnit.SECONDS)).isTrue();
		}
		finally {
			end.complete(null);
			pool.shutdown();
		}
	}

	@Test
	void pooledThreadRunsAllThatIsQuickWithOneOtherInReserve() {
		addThree(new HandOver(this.threads::add, false));
		assertThat(this.threads).hasSize(1);
		this.threads.remove().run();
		assertThat(this.done).containsExactly(1, 2, 3);
		assertThat(this.threads).hasSize(1);
	}

	@Test
	void virtualThreadRunsOnlyOneTask() {
		addThree(new HandOver(this.threads::add, true));
		this.threads.remove().run();
		assertThat(this.done).containsExactly(1);
		this.threads.forEach(Runnable::run);
		assertThat(this.done).containsExactly(1, 2, 3);
	}

	@Test
	void interruptDoesNotReachTheNextTask() {
		HandOver handOver = new HandOver(this.threads::add, false);
		AtomicBoolean interrupted = new AtomicBoolean(true);
		handOver.add(() -> Thread.currentThread().interrupt());
		handOver.add(() -> interrupted.set(Thread.interrupted()));
		this.threads.remove().run();
		assertThat(interrupted).isFalse();
	}

	@Test
	void taskThatFoundNoThreadRunsWithTheNext() {
		AtomicBoolean exhausted = new AtomicBoolean(true);
		HandOver handOver = new HandOver((work) -> {
			if (exhausted.getAndSet(false)) {
				throw new OutOfMemoryError("unable to create native thread");
			}
			work.run();
		}, false);
		assertThatThrownBy(() -> handOver.add(() -> this.done.add(1))).isInstanceOf(OutOfMemoryError.class);
		handOver.add(() -> this.done.add(2));
		assertThat(this.done).containsExactlyInAnyOrder(1, 2);
	}

	@Test
	void loopWakesNoThreadBeforeItHasRead() throws Exception {
		EventExecutor executor = new DefaultEventExecutor();
		HandOver handOver = new HandOver(this.threads::add, false);
		try {
			int whileReading = executor.submit(() -> {
				handOver.add(() -> this.done.add(1), Loop.of(executor));
				handOver.add(() -> this.done.add(2), Loop.of(executor));
				return this.threads.size();
			}).get();
			assertThat(whileReading).isZero();
			assertThat(executor.submit(this.threads::size).get()).isOne();
		}
		finally {
			executor.shutdownGracefully(0, 0, TimeUnit.SECONDS).sync();
		}
	}

	private void addThree(HandOver handOver) {
		List.of(1, 2, 3).forEach((number) -> handOver.add(() -> this.done.add(number)));
	}

}
