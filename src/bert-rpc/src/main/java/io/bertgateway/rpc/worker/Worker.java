package io.bertgateway.rpc.worker;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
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

	private static final System.Logger logger = System.getLogger(Worker.class.getName());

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
		Disposable alarm = this.supervisor.later(this.settings.hangTimeout(),
				() -> end("did not answer in " + this.settings.hangTimeout().toMillis() + " ms", true));
		byte[] answer;
		try {
			send(next);
			answer = receive();
		}
		finally {
			alarm.dispose();
		}
		try {
			BertResult result = this.protocol.result(answer, next.call);
			release();
			next.succeed(result);
		}
		catch (BertRpcException ex) {
			release();
			next.fail(ex);
		}
	}

	private void release() {
		this.answered = true;
		this.current.set(null);
	}

	private void send(QueuedCall next) throws IOException {
		try {
			// It would be taken for the answer to this call, which may be another
			// client's.
			if (this.in.available() > 0) {
				throw new ProtocolException("wrote something that answers no request");
			}
			this.out.writeInt(next.request.length);
			this.out.write(next.request);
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

	private byte[] receive() throws IOException {
		long length = Integer.toUnsignedLong(this.in.readInt());
		if (length > this.protocol.maxAnswerSize()) {
			throw new ProtocolException(
					"announced an answer of " + length + " bytes (max-message-size), or printed into its channel");
		}
		byte[] answer = this.in.readNBytes((int) length);
		if (answer.length < length) {
			throw new EOFException();
		}
		return answer;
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

	/** What all workers of a pool have in common. */
	record Settings(String pool, WorkerProtocol protocol, Duration hangTimeout, Duration exitGrace) {
	}

	/** What a worker needs of its pool. */
	interface Supervisor {

		Disposable later(Duration delay, Runnable task);

		void replace(Worker worker, boolean expected);

	}

}
