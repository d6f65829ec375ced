package io.bertgateway.rpc.internal.conversation;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/** Sends a series item by item, as far as the subscriber's credit goes. */
final class SubscriptionRelay extends Relay<Term> {

	private static final int MAX_WINDOW = 32;

	SubscriptionRelay(Job job) {
		super(job);
	}

	// One item past the credit, since some sources show their end only when asked for
	// more.
	@Override
	long window() {
		return this.job.outlet().isFree() ? Math.min(this.job.credit, MAX_WINDOW - 1) + 1 : 0;
	}

	@Override
	boolean canTake() {
		return this.job.credit > 0 && this.job.outlet().isFree();
	}

	@Override
	void take(Term item) {
		this.job.credit--;
		if (!this.job.outlet().trySend(Answer.of(this.job.encode(Term.tuple(Answers.NEXT, item))), this.job.isText())) {
			throw new Refusal(Errors.noMemory("the next value"));
		}
	}

	@Override
	Answer finish() {
		return Answer.of(this.job.encode(Answers.DONE));
	}

}
