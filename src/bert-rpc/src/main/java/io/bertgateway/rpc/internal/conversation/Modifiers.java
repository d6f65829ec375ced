package io.bertgateway.rpc.internal.conversation;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.CallOptions;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.rpc.internal.exchange.RequestStream;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Deadline;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Request;

/** What the info packets before a request ask of it. */
final class Modifiers {

	/** No token of the gateway's is longer, so a longer one need not be kept. */
	private static final int MAX_TOKEN_SIZE = 64;

	private final Lease lease;

	private final Deadline deadline;

	private final boolean text;

	private boolean lowPriority;

	private Request.@Nullable Callback callback;

	private @Nullable Term validation;

	private TraceOrigin trace = TraceOrigin.NONE;

	/** The first bad packet's error, which takes the place of the request's answer. */
	private @Nullable BertError error;

	Modifiers(Budget budget, Alarm alarm, boolean text) {
		this.lease = Lease.empty(budget);
		this.deadline = new Deadline(alarm);
		this.text = text;
	}

	/** Applies a packet, and takes over its lease. */
	void apply(Request info, Lease packet) {
		if (info instanceof Request.Callback given) {
			this.callback = given;
		}
		else if (info instanceof Request.Trace given) {
			this.trace = TraceOrigin.of(given.headers());
		}
		else {
			applySmall(info);
			packet.shrink(packet.size() - (this.lease.size() == 0 ? MessageDecoder.HEAP_PER_REQUEST : 0));
		}
		this.lease.absorb(packet);
	}

	private void applySmall(Request info) {
		if (info instanceof Request.Priority priority) {
			this.lowPriority = priority.low();
		}
		else if (info instanceof Request.Cache cache) {
			Term token = cache.validation();
			this.validation = (token != null && token.asBinary().size() <= MAX_TOKEN_SIZE) ? token : null;
		}
		else if (info instanceof Request.BadInfo bad && this.error == null) {
			this.error = bad.error();
		}
	}

	/**
	 * Lets go of what it keeps if no request has come in time, and tells whether it has.
	 * Only a callback cannot be done without.
	 */
	boolean expire(Duration timeout) {
		if (this.lease.size() == 0 || !this.deadline.hasPassed(timeout.toNanos())) {
			return false;
		}
		if (this.callback != null && this.error == null) {
			this.error = BertError.protocol(400, Errors.past("message-timeout",
					"No request followed the callback packet within " + timeout.toMillis() + " ms"));
		}
		this.callback = null;
		this.trace = TraceOrigin.NONE;
		this.lease.shrink(this.lease.size());
		this.deadline.reset();
		return true;
	}

	void restartTime() {
		this.deadline.reset();
	}

	CallOptions toOptions(boolean carriesStreams, @Nullable RequestStream stream) {
		return new CallOptions(carriesStreams, this.lowPriority, (stream != null) ? stream.input() : null,
				this.callback, this.trace, this.error);
	}

	Lease lease() {
		return this.lease;
	}

	boolean isText() {
		return this.text;
	}

	@Nullable Term validation() {
		return this.validation;
	}

	@Nullable BertError error() {
		return this.error;
	}

}
