package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;

/** One address: its connections, and what the client has learnt of the server there. */
final class Endpoint {

	private static final long FIRST_BACKOFF_NANOS = Duration.ofMillis(50).toNanos();

	private final Address address;

	private final ClientSettings settings;

	private final Pool plain;

	private final Pool multiplexed;

	private volatile Habit habit = Habit.UNKNOWN;

	private volatile @Nullable BertRpcException outage;

	private volatile long retryAt = System.nanoTime();

	private volatile int failures;

	Endpoint(Address address, ClientSettings settings) {
		this.address = address;
		this.settings = settings;
		this.plain = new Pool(this, new Connector(address, settings, false), false);
		this.multiplexed = new Pool(this,
				new Connector(address.isHttp() ? address.webSocket() : address, settings, true), true);
	}

	Address address() {
		return this.address;
	}

	ClientSettings settings() {
		return this.settings;
	}

	void submit(Exchange exchange) {
		if (exchange.hasByteStream()) {
			this.plain.submit(exchange);
		}
		else if (exchange.kind() == Exchange.Kind.SUBSCRIBE
				|| (this.address.isHttp() && !exchange.request().infoPackets().isEmpty())) {
			this.multiplexed.submit(exchange);
		}
		else {
			usualPool().submit(exchange);
		}
	}

	private Pool usualPool() {
		return (this.settings.multiplex() || this.address.isNode()) ? this.multiplexed : this.plain;
	}

	/** Returns why the address is down, or null if it is not known to be. */
	@Nullable BertRpcException outage() {
		return this.outage;
	}

	/** Returns the {@link System#nanoTime()} before which no connection is opened. */
	long retryAt() {
		return this.retryAt;
	}

	AddressStatus status() {
		return status(this.outage);
	}

	AddressStatus status(@Nullable BertRpcException failure) {
		return new AddressStatus(this.address.toString(), (failure != null) ? failure.detail() : null,
				this.plain.connections() + this.multiplexed.connections(),
				this.plain.inFlight() + this.multiplexed.inFlight(), this.plain.queued() + this.multiplexed.queued());
	}

	void probeIfDue() {
		if (this.outage != null && System.nanoTime() - this.retryAt >= 0) {
			usualPool().probe();
		}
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

	void connected() {
		this.outage = null;
	}

	/**
	 * Only an answer ends the back-off: a proxy accepts connections with nothing behind
	 * it.
	 */
	void answered() {
		if (this.failures != 0) {
			this.failures = 0;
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

	void retireConnectionsOf(Term token) {
		this.plain.retireConnectionsOf(token);
		this.multiplexed.retireConnectionsOf(token);
	}

	void close() {
		this.plain.close();
		this.multiplexed.close();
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
