package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertRpcException;

/** What a client has learnt of the server at one address. Safe on any thread. */
final class KnownServer {

	private static final long FIRST_BACKOFF_NANOS = Duration.ofMillis(50).toNanos();

	private final Address address;

	private final ClientSettings settings;

	private volatile Habit habit = Habit.UNKNOWN;

	private volatile @Nullable BertRpcException outage;

	private volatile long retryAt = System.nanoTime();

	private volatile long lastHeard = System.nanoTime();

	private volatile int failures;

	private volatile boolean doubted;

	private volatile boolean silent;

	KnownServer(Address address, ClientSettings settings) {
		this.address = address;
		this.settings = settings;
	}

	Address address() {
		return this.address;
	}

	ClientSettings settings() {
		return this.settings;
	}

	/** Returns why the address is down, or null if it is not known to be. */
	@Nullable BertRpcException outage() {
		return this.outage;
	}

	/** Returns the {@link System#nanoTime()} before which no connection is opened. */
	long retryAt() {
		return this.retryAt;
	}

	synchronized void failed(BertRpcException failure) {
		long now = System.nanoTime();
		// Attempts that were under way together count as one.
		if (now - this.retryAt >= 0) {
			int doublings = Math.min(this.failures, 30);
			this.failures = doublings + 1;
			long backoff = Math.min(FIRST_BACKOFF_NANOS << doublings, this.settings.maxBackoff().toNanos());
			this.retryAt = now + backoff - ThreadLocalRandom.current().nextLong(backoff / 4 + 1);
		}
		this.outage = failure;
		doubtHabit();
	}

	/** After a failure, another kind of server may have taken the address. */
	void doubtHabit() {
		if (this.habit == Habit.KEEPS_CONNECTIONS) {
			this.habit = Habit.UNKNOWN;
		}
	}

	/** Notes that bytes have arrived. */
	void heard(long nanoTime) {
		this.lastHeard = nanoTime;
		if (this.doubted) {
			this.doubted = false;
		}
	}

	/** Notes a request that was given up, which counts if all was silent meanwhile. */
	void unanswered(long askedAt) {
		if (this.lastHeard - askedAt <= 0) {
			this.doubted = true;
		}
	}

	/** Tells whether the server may be frozen, and should be asked for a sign of life. */
	boolean isDoubted() {
		return this.doubted;
	}

	/** Takes the server to be frozen, unless it has been heard since that time. */
	void ignoredProbe(long askedAt) {
		if (this.lastHeard - askedAt <= 0) {
			this.silent = true;
			failed(new BertConnectionException(this.address + " does not answer: it was silent for "
					+ this.settings.connectTimeout().toMillis() + " ms after it was asked for a sign of life", false,
					null));
		}
	}

	/** A server that hangs up on a probe is not frozen. */
	void reacted() {
		this.doubted = false;
		this.silent = false;
		this.outage = null;
	}

	boolean isSilent() {
		return this.silent;
	}

	/** The kernel accepts connections for a frozen process too. */
	void connected() {
		if (!this.silent) {
			this.outage = null;
		}
	}

	/**
	 * Only an answer ends the back-off: a proxy accepts connections with nothing behind
	 * it.
	 */
	void answered() {
		if (this.failures != 0 || this.silent) {
			this.failures = 0;
			this.silent = false;
			this.outage = null;
		}
	}

	Habit habit() {
		return this.address.isSocket() ? this.habit : Habit.KEEPS_CONNECTIONS;
	}

	void learn(Habit habit) {
		if (this.habit != habit) {
			this.habit = habit;
		}
	}

	/**
	 * What a server does after an answer. Nothing in BERT-RPC announces a close, and a
	 * request that crosses one is lost without proof that it did not run. So a connection
	 * is watched for a while after its first answer, until the server is known to keep
	 * them.
	 */
	enum Habit {

		UNKNOWN(250), CLOSES_CONNECTIONS(2000), KEEPS_CONNECTIONS(0);

		private final long watchMillis;

		Habit(long watchMillis) {
			this.watchMillis = watchMillis;
		}

		long watchMillis() {
			return this.watchMillis;
		}

	}

}
