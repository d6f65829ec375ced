package io.bertgateway.rpc.internal.exchange;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Operators;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.protocol.Response;

/** Sends a series item by item, as far as the subscriber's credit goes. */
final class SubscriptionRelay extends Relay<Term, EncodedResponse> {

	private static final int MAX_WINDOW = 32;

	/** A subscriber may leave this much waiting for credit, for as long as it likes. */
	private static final int MAX_IDLE_BYTES = 64 * 1024;

	private final long requestSize;

	private long credit;

	private boolean wasStarved;

	SubscriptionRelay(ResponseEncoder encoder, Execution execution, Runnable onArrival, long credit) {
		super(encoder, execution, onArrival);
		this.requestSize = execution.call().requestSize();
		this.credit = credit;
	}

	void addCredit(long more) {
		this.credit = Operators.addCap(this.credit, more);
	}

	@Override
	EncodedResponse lease(Term item) {
		return this.encoder.encode(new Response.Next(item));
	}

	@Override
	void release(EncodedResponse item) {
		item.lease().close();
	}

	@Override
	boolean canPass() {
		return this.credit > 0 && outlet().isFree();
	}

	@Override
	void pass(EncodedResponse item) {
		this.credit--;
		noteMovement();
		outlet().sink().send(item);
	}

	// One item past the credit, since some sources show their end only when asked for
	// more.
	@Override
	long window() {
		return outlet().isFree() ? Math.min(this.credit, MAX_WINDOW - 1) + 1 : 0;
	}

	@Override
	@Nullable Conclusion proceed() {
		Conclusion conclusion = super.proceed();
		boolean starved = this.credit == 0 && !this.waiting.isEmpty();
		if (starved && !this.wasStarved) {
			noteMovement();
		}
		this.wasStarved = starved;
		return conclusion;
	}

	/** Tells whether an item is ready and has no credit. */
	boolean isStarved() {
		return this.wasStarved;
	}

	/** Tells whether the subscriber keeps much of the budget by giving no credit. */
	boolean isHoarding() {
		return isStarved() && this.requestSize
				+ this.waiting.stream().mapToLong((item) -> item.lease().size()).sum() > MAX_IDLE_BYTES;
	}

	@Override
	Conclusion finish() {
		return Conclusion.of(this.encoder.encode(new Response.Done()));
	}

}
