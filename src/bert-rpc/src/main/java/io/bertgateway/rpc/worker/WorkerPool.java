package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Limits;
import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/**
 * A module whose calls run in external processes, one call in each at a time, as Ernie
 * runs them. A worker that dies gives its caller {@code proxy} 502, and one that hangs
 * {@code server} 504; either is replaced while other calls wait. It needs
 * {@code /bin/sh}.
 */
public final class WorkerPool implements RpcModule, AutoCloseable {

	private static final System.Logger logger = LastingLogger.named(WorkerPool.class.getName());

	private static final Duration MAX_BACK_OFF = Duration.ofSeconds(5);

	/** The attribute that marks a call which was handed to a pool. */
	static final String EXTERNAL = WorkerPool.class.getName();

	private static final Duration FIRST_BACK_OFF = Duration.ofMillis(100);

	/** The shell's statuses for a command that it cannot run or cannot find. */
	private static final Set<Integer> NOT_RUNNABLE = Set.of(126, 127);

	final CallQueue queue;

	private final WorkerProtocol protocol;

	private final Worker.Settings settings;

	private final Worker.Supervisor supervisor = new Supervision();

	private final String name;

	private final int size;

	private final Launcher launcher;

	private final ScheduledThreadPoolExecutor timer;

	private final Set<Worker> workers = ConcurrentHashMap.newKeySet();

	private final LongAdder failures = new LongAdder();

	private final RpcFunction function = new Relay();

	private boolean closed;

	private WorkerPool(Builder builder) throws IOException {
		this.name = builder.name;
		this.size = builder.size;
		this.queue = new CallQueue(builder.maxQueued, builder.size);
		this.protocol = new WorkerProtocol(builder.name, builder.limits, builder.binaryStrings);
		this.settings = new Worker.Settings(builder.name, this.protocol, builder.hangTimeout, builder.exitGrace);
		this.launcher = new Launcher(builder.command, builder.standardStreams, builder.directory, builder.environment);
		this.timer = new ScheduledThreadPoolExecutor(1, (task) -> daemon(task, "timer"),
				new ThreadPoolExecutor.DiscardPolicy());
		this.timer.setRemoveOnCancelPolicy(true);
	}

	/**
	 * Starts a description of a pool.
	 * @param name the module's name as the workers know it
	 * @param command a command line for {@code /bin/sh}, which starts one worker
	 */
	public static Builder builder(String name, String command) {
		return new Builder(name, command);
	}

	public String name() {
		return this.name;
	}

	/** Finds every name, since only a worker knows its functions. */
	@Override
	public RpcFunction find(String name, int arity) {
		return this.function;
	}

	public Status status() {
		List<Worker> running = List.copyOf(this.workers);
		int busy = (int) running.stream().filter(Worker::isBusy).count();
		return new Status(this.size, running.size() - busy, busy, this.queue.highSize(), this.queue.lowSize(),
				this.failures.sum());
	}

	/**
	 * Replaces every worker, a busy one after its answer. No call is lost, and every call
	 * that is made from now on runs in a new process. It does not block.
	 */
	public void reload() {
		this.workers.forEach(Worker::retire);
		this.queue.wake();
	}

	/**
	 * Refuses the waiting calls, gives the workers a moment to finish, and kills the
	 * rest.
	 */
	@Override
	public void close() {
		synchronized (this) {
			this.closed = true;
		}
		reload();
		this.queue.close();
		this.launcher.stopAll(this.settings.exitGrace());
		this.launcher.close();
		this.timer.shutdown();
	}

	private synchronized Process spawn(int earlierFailures) throws IOException {
		Process process = this.launcher.start();
		Worker worker = new Worker(this.supervisor, this.settings, this.queue, process, earlierFailures);
		this.workers.add(worker);
		Mono.fromFuture(process.onExit()).subscribe((exited) -> {
			this.launcher.exited(exited);
			worker.exited();
		});
		daemon(worker, String.valueOf(process.pid())).start();
		return process;
	}

	private Thread daemon(Runnable task, String role) {
		Thread thread = new Thread(task, "bert-worker-" + this.name + "-" + role);
		thread.setDaemon(true);
		return thread;
	}

	private void respawn(int earlierFailures) {
		this.supervisor.later(backOff(earlierFailures), () -> {
			try {
				spawnUnlessClosed(earlierFailures);
			}
			catch (IOException ex) {
				logger.log(System.Logger.Level.WARNING,
						() -> "A worker of " + this.name + " cannot be started: " + ex.getMessage());
				respawn(earlierFailures + 1);
			}
		});
	}

	private synchronized void spawnUnlessClosed(int earlierFailures) throws IOException {
		if (!this.closed) {
			spawn(earlierFailures);
		}
	}

	static Duration backOff(int failures) {
		Duration pause = FIRST_BACK_OFF.multipliedBy((1L << Math.min(failures, 16)) / 2);
		return (pause.compareTo(MAX_BACK_OFF) < 0) ? pause : MAX_BACK_OFF;
	}

	private void start(Duration probation) throws IOException {
		Process first = spawn(0);
		for (int i = 1; i < this.size; i++) {
			spawn(0);
		}
		if (Launcher.awaitExit(first, probation) && NOT_RUNNABLE.contains(first.exitValue())) {
			throw new IOException("the shell cannot find or run the command (status " + first.exitValue()
					+ "). Check its path and permissions");
		}
	}

	private final class Supervision implements Worker.Supervisor {

		@Override
		public Disposable later(Duration delay, Runnable task) {
			Future<?> scheduled = WorkerPool.this.timer.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
			return () -> scheduled.cancel(false);
		}

		@Override
		public void replace(Worker worker, boolean expected) {
			WorkerPool.this.workers.remove(worker);
			WorkerPool.this.failures.add(expected ? 0 : 1);
			respawn((expected || worker.wasOfUse()) ? 0 : worker.failures + 1);
		}

	}

	private final class Relay implements RpcFunction {

		@Override
		public Mono<Void> check(BertCall call) {
			return Mono.fromRunnable(() -> {
				WorkerPool.this.protocol.request(call);
				WorkerPool.this.queue.checkRoom(call);
			});
		}

		@Override
		public Mono<BertResult> invoke(BertCall call) {
			call.attributes().put(EXTERNAL, true);
			return Mono.create((sink) -> {
				QueuedCall queued = new QueuedCall(call, WorkerPool.this.protocol.request(call),
						PeerMemory.admit(call, WorkerPool.this), sink);
				WorkerPool.this.queue.add(queued);
				// Running work is left to finish: killing it would let any caller restart
				// workers.
				sink.onCancel(() -> {
					queued.abandon();
					WorkerPool.this.queue.remove(queued);
				});
			});
		}

	}

	/**
	 * A pool at one moment.
	 *
	 * @param size how many workers it should have
	 * @param idle those that run and have no call
	 * @param busy those that have a call
	 * @param queuedHigh the calls of high priority that wait
	 * @param queuedLow the calls of low priority that wait
	 * @param failures how many workers have died, hung or broken the protocol so far
	 */
	public record Status(int size, int idle, int busy, int queuedHigh, int queuedLow, long failures) {
	}

	/**
	 * Describes a {@link WorkerPool}.
	 */
	public static final class Builder {

		private static final Pattern RUNS_RUBY = Pattern
			.compile("\\bj?ruby[\\d.]*(?![\\w./-])|\\bbundle exec\\b|\\.rb\\b");

		private final String name;

		private final String command;

		private final Map<String, String> environment = new HashMap<>();

		private int size = 1;

		private int maxQueued = 1024;

		private boolean standardStreams;

		private boolean binaryStrings;

		private @Nullable Path directory;

		private Duration hangTimeout = Duration.ofSeconds(30);

		private Duration exitGrace = Duration.ofSeconds(5);

		private Limits limits = Limits.DEFAULT;

		private Builder(String name, String command) {
			require(!command.isBlank(), "command must not be empty");
			this.name = name;
			this.command = command;
			this.binaryStrings = RUNS_RUBY.matcher(command).find();
		}

		/** Sets the number of processes, by default 1. */
		public Builder workers(int size) {
			require(size > 0, "workers must be at least 1, not " + size);
			this.size = size;
			return this;
		}

		/**
		 * Sets how many calls may wait, by default 1,024. More get {@code server} 503.
		 */
		public Builder maxQueued(int maxQueued) {
			require(maxQueued >= 0, "max-queued must not be negative, but is " + maxQueued);
			this.maxQueued = maxQueued;
			return this;
		}

		/** Uses standard input and output for the packets, not descriptors 3 and 4. */
		public Builder standardStreams(boolean standardStreams) {
			this.standardStreams = standardStreams;
			return this;
		}

		/**
		 * Sets whether Python's and Haskell's own forms of strings and regexes are
		 * rewritten as binaries, without which Ruby misreads the request. By default they
		 * are if the command names {@code ruby}, {@code bundle exec} or an {@code .rb}
		 * file.
		 */
		public Builder binaryStrings(boolean binaryStrings) {
			this.binaryStrings = binaryStrings;
			return this;
		}

		/** Sets the working directory, by default the gateway's. */
		public Builder directory(Path directory) {
			require(Files.isDirectory(directory), "directory " + directory + " does not exist");
			this.directory = directory;
			return this;
		}

		/** Adds variables to the gateway's environment. */
		public Builder environment(Map<String, String> variables) {
			this.environment.putAll(variables);
			return this;
		}

		/**
		 * Sets how long a worker may take over a call before it is killed: 30 seconds.
		 */
		public Builder hangTimeout(Duration timeout) {
			require(timeout.toMillis() > 0, "hang-timeout must be positive, not " + timeout);
			this.hangTimeout = timeout;
			return this;
		}

		/** Sets how long a worker may take to exit once it is asked to: 5 seconds. */
		public Builder exitGrace(Duration grace) {
			require(!grace.isNegative(), "exit-grace must not be negative, but is " + grace);
			this.exitGrace = grace;
			return this;
		}

		/** Sets the limits for reading answers. */
		public Builder limits(Limits limits) {
			this.limits = limits;
			return this;
		}

		/**
		 * Starts the workers. They send no greeting, so this waits only a moment, to see
		 * whether the shell finds the command.
		 * @throws IllegalStateException if they cannot be started
		 */
		public WorkerPool start() {
			return start(Duration.ofMillis(200));
		}

		WorkerPool start(Duration probation) {
			WorkerPool pool = null;
			try {
				pool = new WorkerPool(this);
				pool.start(probation);
				return pool;
			}
			catch (IOException ex) {
				if (pool != null) {
					pool.close();
				}
				throw new IllegalStateException(
						"The workers of " + this.name + " cannot be started: " + ex.getMessage(), ex);
			}
		}

		private static void require(boolean condition, String problem) {
			if (!condition) {
				throw new IllegalArgumentException(problem);
			}
		}

	}

}
