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

import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * Shares out the threads for blocking functions. A lane, which is one function's calls or
 * casts, takes a thread only while it holds fewer than are free. So a function that hangs
 * leaves threads for the others, however often it is called.
 */
public final class BlockingThreads implements AutoCloseable {

	private final ExecutorService executor = newExecutor();

	private final Map<RpcFunction, Lane> callLanes = new ConcurrentHashMap<>();

	private final Map<RpcFunction, Lane> castLanes = new ConcurrentHashMap<>();

	private final Set<Lane> waitingLanes = new LinkedHashSet<>();

	private final int maxThreads;

	private int busy;

	BlockingThreads(int maxThreads) {
		this.maxThreads = maxThreads;
	}

	private static ExecutorService newExecutor() {
		if (Runtime.version().feature() >= 21) {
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

	Lane lane(RpcFunction function, BertCall.Kind kind) {
		Map<RpcFunction, Lane> lanes = (kind == BertCall.Kind.CAST) ? this.castLanes : this.callLanes;
		Lane lane = lanes.get(function);
		return (lane != null) ? lane : lanes.computeIfAbsent(function, (absent) -> new Lane());
	}

	public synchronized int busy() {
		return this.busy;
	}

	public synchronized int queued() {
		return this.waitingLanes.stream().mapToInt((lane) -> lane.waiting.size()).sum();
	}

	/** Frees a lane's thread, and gives out as many as then may be. */
	private void finished(Lane lane) {
		List<Runnable> next = new ArrayList<>(0);
		synchronized (this) {
			lane.held--;
			this.busy--;
			for (Iterator<Lane> lanes = this.waitingLanes.iterator(); lanes.hasNext();) {
				Lane other = lanes.next();
				for (Iterator<Runnable> tasks = other.waiting.iterator(); tasks.hasNext() && other.tryTake();) {
					Runnable task = tasks.next();
					tasks.remove();
					next.add(() -> other.start(task));
				}
				if (other.waiting.isEmpty()) {
					lanes.remove();
				}
			}
		}
		next.forEach(Runnable::run);
	}

	@Override
	public void close() {
		this.executor.shutdownNow();
	}

	/** The share of one function. */
	public final class Lane {

		private final Set<Runnable> waiting = new LinkedHashSet<>();

		private int held;

		public void submit(Runnable task) {
			synchronized (BlockingThreads.this) {
				if (!this.waiting.isEmpty() || !tryTake()) {
					this.waiting.add(task);
					BlockingThreads.this.waitingLanes.add(this);
					return;
				}
			}
			start(task);
		}

		/** Forgets a task if it is still waiting. */
		public void withdraw(Runnable task) {
			synchronized (BlockingThreads.this) {
				this.waiting.remove(task);
			}
		}

		private boolean tryTake() {
			if (this.held >= BlockingThreads.this.maxThreads - BlockingThreads.this.busy) {
				return false;
			}
			this.held++;
			BlockingThreads.this.busy++;
			return true;
		}

		private void start(Runnable task) {
			if (BlockingThreads.this.executor.isShutdown()) {
				return;
			}
			BlockingThreads.this.executor.execute(() -> {
				try {
					task.run();
				}
				finally {
					LogContext.clear();
					finished(this);
				}
			});
		}

	}

}
