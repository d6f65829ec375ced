package io.bertgateway.rpc.internal.dispatch;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.flow.Quota;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * Shares out the threads for blocking functions. A lane, which is one function's calls or
 * casts from callers of one standing, takes a thread only while it holds fewer than are
 * free. So a function that hangs leaves threads for the others, however often it is
 * called.
 */
public final class BlockingThreads implements AutoCloseable {

	/** So many calls may follow each other on a thread, while their answers are small. */
	private static final int MAX_CALLS_IN_A_ROW = 64;

	private static final int MAX_ANSWER_BYTES_IN_A_ROW = 128 * 1024;

	/** A thread that is done within this time is worth staying awake for. */
	private static final long QUICK_NANOS = 50_000;

	/** On one core, a loop that stays awake would only delay the thread. */
	private static final boolean HAS_SPARE_CORE = Runtime.getRuntime().availableProcessors() > 1;

	private static final boolean HAS_VIRTUAL_THREADS = Runtime.version().feature() >= 21;

	private static final ThreadLocal<Shift> currentShift = new ThreadLocal<>();

	private final ExecutorService executor = newExecutor();

	private final HandOver handOver = new HandOver(this.executor, HAS_VIRTUAL_THREADS);

	private final Map<RpcFunction, List<Lane>> lanes = new ConcurrentHashMap<>();

	private final Set<Lane> waitingLanes = new LinkedHashSet<>();

	private final Quota quota;

	private final Shortages shortages;

	BlockingThreads(int maxThreads, Shortages shortages) {
		this.quota = new Quota(maxThreads, 1);
		this.shortages = shortages;
		LogContext.load();
	}

	private static ExecutorService newExecutor() {
		if (HAS_VIRTUAL_THREADS) {
			try {
				return (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
			}
			catch (ReflectiveOperationException ex) {
				throw new IllegalStateException("Java 21 and later have virtual threads", ex);
			}
		}
		AtomicInteger count = new AtomicInteger();
		return Executors.newCachedThreadPool((task) -> {
			Thread thread = new Thread(null, task, "bert-call-" + count.incrementAndGet(), 0, false);
			thread.setDaemon(true);
			return thread;
		});
	}

	Lane lane(RpcFunction function, BertCall.Kind kind, Standing standing) {
		List<Lane> lanes = this.lanes.get(function);
		if (lanes == null) {
			lanes = this.lanes.computeIfAbsent(function, (absent) -> List.of(new Lane(Standing.GUEST),
					new Lane(Standing.MEMBER), new Lane(Standing.GUEST), new Lane(Standing.MEMBER)));
		}
		return lanes.get(((kind == BertCall.Kind.CAST) ? 2 : 0) + ((standing == Standing.GUEST) ? 0 : 1));
	}

	public int busy() {
		return (int) this.quota.used();
	}

	public synchronized int queued() {
		return this.waitingLanes.stream().mapToInt((lane) -> lane.waiting.size()).sum();
	}

	/** Frees a lane's thread, and gives out as many as then may be. */
	private void finished(Lane lane) {
		List<Shift> next = new ArrayList<>(0);
		synchronized (this) {
			this.quota.giveBack(lane, lane.standing, 1);
			for (Iterator<Lane> lanes = this.waitingLanes.iterator(); lanes.hasNext();) {
				Lane other = lanes.next();
				for (Iterator<Runnable> tasks = other.waiting.iterator(); tasks.hasNext() && other.tryTake();) {
					next.add(new Shift(other, tasks.next()));
					tasks.remove();
				}
				if (other.waiting.isEmpty()) {
					lanes.remove();
				}
			}
		}
		next.forEach(this.handOver::add);
	}

	private boolean isClosed() {
		return this.executor.isShutdown();
	}

	@Override
	public void close() {
		this.executor.shutdownNow();
	}

	/** The share of one function. */
	final class Lane {

		private final Set<Runnable> waiting = new LinkedHashSet<>();

		private final Standing standing;

		/** A guess, so a thread may see it late. */
		private boolean wasQuick;

		private Lane(Standing standing) {
			this.standing = standing;
		}

		/**
		 * If this is the lane's own thread, and is ending a call with an answer of this
		 * size, keeps it for the task that it submits next. A hop costs more than a small
		 * call does.
		 */
		boolean tryKeepThread(int answerSize) {
			Shift shift = currentShift.get();
			return shift != null && shift.lane == this && shift.tryExtend(answerSize);
		}

		void submit(Runnable task, Loop loop) {
			Shift shift = currentShift.get();
			if (shift != null && shift.lane == this && shift.extended && shift.next == null) {
				shift.next = task;
			}
			else if (takeOrWait(task)) {
				handOver(new Shift(this, task), loop);
			}
			else {
				BlockingThreads.this.shortages.note(Shortages.Resource.THREADS);
			}
		}

		private void handOver(Shift shift, Loop loop) {
			BlockingThreads.this.handOver.add(shift, loop);
			if (HAS_SPARE_CORE && this.wasQuick && busy() == 1) {
				loop.stayAwakeWhile(() -> !shift.over && busy() == 1);
			}
		}

		private boolean takeOrWait(Runnable task) {
			synchronized (BlockingThreads.this) {
				if (this.waiting.isEmpty() && tryTake()) {
					return true;
				}
				this.waiting.add(task);
				BlockingThreads.this.waitingLanes.add(this);
				return false;
			}
		}

		/** Forgets a task if it is still waiting. */
		void withdraw(Runnable task) {
			synchronized (BlockingThreads.this) {
				this.waiting.remove(task);
			}
		}

		private boolean tryTake() {
			return BlockingThreads.this.quota.tryTake(this, this.standing, 1);
		}

	}

	/** A thread's time in one lane: a task, and those that it is kept for. */
	private final class Shift implements Runnable {

		private final Lane lane;

		private @Nullable Runnable next;

		private boolean extended;

		private volatile boolean over;

		private int calls;

		private long answerBytes;

		Shift(Lane lane, Runnable first) {
			this.lane = lane;
			this.next = first;
		}

		boolean tryExtend(int answerSize) {
			this.answerBytes += answerSize;
			this.extended = ++this.calls < MAX_CALLS_IN_A_ROW && this.answerBytes < MAX_ANSWER_BYTES_IN_A_ROW;
			return this.extended;
		}

		@Override
		public void run() {
			long start = System.nanoTime();
			currentShift.set(this);
			try {
				for (Runnable task = this.next; task != null && !isClosed(); task = this.next) {
					this.next = null;
					this.extended = false;
					task.run();
					LogContext.clear();
				}
			}
			finally {
				this.over = true;
				this.lane.wasQuick = System.nanoTime() - start < QUICK_NANOS;
				currentShift.set(null);
				finished(this.lane);
			}
		}

	}

}
