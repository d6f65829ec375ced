package io.bertgateway.rpc.worker;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.internal.peer.AnswerLease;
import io.bertgateway.rpc.module.BertResult;

/**
 * One process of a pool, and the thread that feeds it one call at a time. Whatever ends
 * it goes through {@link #end}, which does not depend on that thread: a pipe can block it
 * for as long as a stray child of the worker holds the other end.
 */
final class Worker implements Runnable {

	/** How long an answer that was written just before the exit may take to be read. */
	private static final Duration LAST_WORDS = Duration.ofSeconds(1);

	/** A worker that has lived this long did not fail at its start. */
	private static final Duration PROBATION = Duration.ofSeconds(10);

	private static final int PIPE_SIZE = 64 * 1024;

	private static final System.Logger logger = LastingLogger.named(Worker.class.getName());

	private final Supervisor supervisor;

	private final Settings settings;

	private final CallQueue queue;

	private final WorkerProtocol protocol;

	private final Process process;

	private final DataInputStream in;

	private final DataOutputStream out;

	private final long startedAt = System.nanoTime();

	private final AtomicReference<@Nullable QueuedCall> current = new AtomicReference<>();

	private final AtomicBoolean ended = new AtomicBoolean();

	private volatile boolean retiring;

	private volatile boolean answered;

	/** How many of this worker's predecessors in a row ended before they were of use. */
	final int failures;

	Worker(Supervisor supervisor, Settings settings, CallQueue queue, Process process, int failures) {
		this.supervisor = supervisor;
		this.settings = settings;
		this.queue = queue;
		this.protocol = settings.protocol();
		this.process = process;
		this.failures = failures;
		this.in = new DataInputStream(process.getInputStream());
		this.out = new DataOutputStream(process.getOutputStream());
	}

	boolean isBusy() {
		return this.current.get() != null;
	}

	boolean wasOfUse() {
		return this.answered || System.nanoTime() - this.startedAt > PROBATION.toNanos();
	}

	/** Takes no further call. The queue has to be woken afterwards. */
	void retire() {
		this.retiring = true;
	}

	void exited() {
		this.queue.wake();
		this.supervisor.later(LAST_WORDS, () -> end(exitReason(), false));
	}

	@Override
	public void run() {
		try (this.in; this.out) {
			for (QueuedCall next = take(); next != null; next = take()) {
				work(next);
			}
			// The end of its input asks a worker to exit.
			this.out.close();
			Launcher.awaitExit(this.process, this.settings.exitGrace());
			end(this.retiring ? null : exitReason(), false);
		}
		catch (ProtocolException ex) {
			end(ex.getMessage(), false);
		}
		catch (IOException ex) {
			Launcher.awaitExit(this.process, Duration.ofMillis(200));
			end(exitReason(), false);
		}
		finally {
			end("could not be served", false);
		}
	}

	private @Nullable QueuedCall take() {
		return this.queue.take(() -> !this.retiring && !this.ended.get() && this.process.isAlive());
	}

	private void work(QueuedCall next) throws IOException {
		this.current.set(next);
		next.call.clock().markStarted();
		try (AnswerLease lease = new AnswerLease(next.memory)) {
			BertResult result = exchange(next, lease);
			lease.keepTerms();
			release();
			next.succeed(result);
		}
		catch (BertRpcException ex) {
			release();
			next.fail(ex);
		}
		finally {
			this.queue.finished(next);
		}
	}

	private BertResult exchange(QueuedCall next, AnswerLease lease) throws IOException {
		int length = inTime(() -> {
			try (Lease request = Lease.empty(next.memory.share())) {
				send(next, this.protocol.encode(next, request));
			}
			return receiveLength();
		});
		if (length > AnswerLease.SMALL_MESSAGE && !awaitRoom(next, lease, length)) {
			inTime(() -> skip(length));
			throw next.isOver() ? new BertServerException(503, "Nobody waits for this answer")
					: BertRpcException.of(lease.refuse());
		}
		return this.protocol.result(inTime(() -> receive(length)), next.call, lease::allocate);
	}

	/** Waits for the process, and ends it if that takes too long. */
	private <T> T inTime(PipeStep<T> step) throws IOException {
		Duration timeout = this.settings.hangTimeout();
		Disposable alarm = this.supervisor.later(timeout,
				() -> end("did not answer in " + timeout.toMillis() + " ms", true));
		try {
			return step.run();
		}
		finally {
			alarm.dispose();
		}
	}

	/** Meanwhile the answer stays in the pipe, and in the worker. */
	private boolean awaitRoom(QueuedCall next, AnswerLease lease, int length) {
		long start = System.nanoTime();
		long patience = Math.min(AnswerLease.PATIENCE.toNanos(), this.settings.hangTimeout().toNanos() / 2);
		while (!next.isOver()) {
			if (lease.tryReserve(length)) {
				return true;
			}
			if (System.nanoTime() - start >= patience || !lease.isWorthWaiting(length)) {
				break;
			}
			LockSupport.parkNanos(AnswerLease.RETRY.toNanos());
		}
		return false;
	}

	private void release() {
		this.answered = true;
		this.current.set(null);
	}

	private void send(QueuedCall next, byte[] request) throws IOException {
		try {
			// It would be taken for the answer to this call, which may be another
			// client's.
			if (this.in.available() > 0) {
				throw new ProtocolException("wrote something that answers no request");
			}
			this.out.writeInt(request.length);
			for (int start = 0, step = 0; start < request.length; start += step) {
				step = Math.min(PIPE_SIZE, request.length - start);
				this.out.write(request, start, step);
			}
			this.out.flush();
		}
		catch (IOException ex) {
			// The request did not arrive whole, so it has not run. One second try
			// suffices.
			if (next.mayRetry() && this.current.compareAndSet(next, null)) {
				this.queue.putBack(next);
			}
			throw ex;
		}
	}

	private int receiveLength() throws IOException {
		long length = Integer.toUnsignedLong(this.in.readInt());
		if (length > this.protocol.maxAnswerSize()) {
			throw new ProtocolException(
					"announced an answer of " + length + " bytes (max-message-size), or printed into its channel");
		}
		return (int) length;
	}

	// The JDK copies through native memory of the size that it is asked for.
	private byte[] receive(int length) throws IOException {
		byte[] answer = new byte[length];
		for (int start = 0, step = 0; start < length; start += step) {
			step = Math.min(PIPE_SIZE, length - start);
			this.in.readFully(answer, start, step);
		}
		return answer;
	}

	/** A pipe cannot seek, which is how a stream would skip. */
	private int skip(int length) throws IOException {
		for (int left = length; left > 0; left -= PIPE_SIZE) {
			receive(Math.min(PIPE_SIZE, left));
		}
		return length;
	}

	private String exitReason() {
		return this.process.isAlive() ? "closed its channel" : "exited with status " + this.process.exitValue();
	}

	/**
	 * Ends the worker and fails its call. A null fault means that it was asked to end.
	 */
	private void end(@Nullable String fault, boolean hung) {
		boolean first = !this.ended.getAndSet(true);
		QueuedCall lost = this.current.getAndSet(null);
		if (first) {
			Launcher.kill(this.process);
			boolean expected = fault == null || (this.retiring && lost == null);
			if (!expected) {
				logger.log(System.Logger.Level.WARNING,
						() -> "Worker " + this.process.pid() + " of " + this.settings.pool() + " " + fault
								+ ((lost != null) ? " during " + lost.call.describe() : ""));
			}
			this.supervisor.replace(this, expected);
		}
		if (lost != null) {
			String detail = "The worker for " + lost.call.describe() + " " + fault;
			lost.fail(hung ? new BertServerException(504, detail) : new BertProxyException(502, detail));
		}
	}

	@FunctionalInterface
	private interface PipeStep<T> {

		T run() throws IOException;

	}

	/** What all workers of a pool have in common. */
	record Settings(String pool, WorkerProtocol protocol, Duration hangTimeout, Duration exitGrace) {
	}

	/** What a worker needs of its pool. */
	interface Supervisor {

		Disposable later(Duration delay, Runnable task);

		void replace(Worker worker, boolean expected);

	}

}
