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
 * One process of a pool, and the thread that feeds it one job at a time. Whatever ends it
 * goes through {@link #end}, which does not depend on that thread: a pipe can block it
 * for as long as a stray child of the worker holds the other end.
 */
final class Worker implements Runnable {

	/** How long an answer that was written just before the exit may take to be read. */
	private static final Duration LAST_WORDS = Duration.ofSeconds(1);

	private final WorkerPool pool;

	private final Process process;

	private final DataInputStream in;

	private final DataOutputStream out;

	private final long startedAt = System.nanoTime();

	private final AtomicReference<@Nullable Job> job = new AtomicReference<>();

	private final AtomicBoolean ended = new AtomicBoolean();

	private volatile boolean retiring;

	private volatile boolean answered;

	/** How many of this worker's predecessors in a row ended before they were of use. */
	final int failures;

	Worker(WorkerPool pool, Process process, int failures) {
		this.pool = pool;
		this.process = process;
		this.failures = failures;
		this.in = new DataInputStream(process.getInputStream());
		this.out = new DataOutputStream(process.getOutputStream());
	}

	boolean isBusy() {
		return this.job.get() != null;
	}

	boolean wasOfUse() {
		return this.answered || System.nanoTime() - this.startedAt > 2 * WorkerPool.MAX_BACK_OFF.toNanos();
	}

	/** Takes no further job. The queue has to be woken afterwards. */
	void retire() {
		this.retiring = true;
	}

	void exited() {
		this.pool.queue.wake();
		this.pool.later(LAST_WORDS, () -> end(exitReason(), false));
	}

	@Override
	public void run() {
		try (this.in; this.out) {
			for (Job next = take(); next != null; next = take()) {
				work(next);
			}
			// The end of its input asks a worker to exit.
			this.out.close();
			Launcher.awaitExit(this.process, this.pool.exitGrace);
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

	private @Nullable Job take() {
		return this.pool.queue.take(() -> !this.retiring && !this.ended.get() && this.process.isAlive());
	}

	private void work(Job next) throws IOException {
		this.job.set(next);
		next.call.clock().markStarted();
		Disposable alarm = this.pool.later(this.pool.hangTimeout,
				() -> end("did not answer in " + this.pool.hangTimeout.toMillis() + " ms", true));
		byte[] answer;
		try {
			send(next);
			answer = receive();
		}
		finally {
			alarm.dispose();
		}
		try {
			BertResult result = this.pool.protocol.result(answer, next.call);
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
		this.job.set(null);
	}

	private void send(Job next) throws IOException {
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
			if (next.mayRetry() && this.job.compareAndSet(next, null)) {
				this.pool.queue.putBack(next);
			}
			throw ex;
		}
	}

	private byte[] receive() throws IOException {
		long length = Integer.toUnsignedLong(this.in.readInt());
		if (length > this.pool.protocol.maxAnswerSize()) {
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

	/** Ends the worker and fails its job. A null fault means that it was asked to end. */
	private void end(@Nullable String fault, boolean hung) {
		boolean first = !this.ended.getAndSet(true);
		Job lost = this.job.getAndSet(null);
		if (first) {
			Launcher.kill(this.process);
			boolean expected = fault == null || (this.retiring && lost == null);
			if (!expected) {
				WorkerPool.logger.log(System.Logger.Level.WARNING, () -> "Worker " + this.process.pid() + " of "
						+ this.pool.name() + " " + fault + ((lost != null) ? " during " + lost.call.describe() : ""));
			}
			this.pool.replace(this, expected);
		}
		if (lost != null) {
			String detail = "The worker for " + lost.call.describe() + " " + fault;
			lost.fail(hung ? new BertServerException(504, detail) : new BertProxyException(502, detail));
		}
	}

}
