package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.Queue;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/** Sends a series item by item, as far as the subscriber's credit goes. */
final class SubscriptionRelay extends Relay<Term> {

	private static final int MAX_WINDOW = 32;

	/** A subscriber may leave this much waiting for credit, for as long as it likes. */
	private static final int MAX_IDLE_BYTES = 64 * 1024;

	private final Queue<byte[]> ready = new ArrayDeque<>();

	private final MemoryBudget.Account account;

	private long readyBytes;

	SubscriptionRelay(Job job, MemoryBudget.Account account) {
		super(job);
		this.account = account;
	}

	// One item past the credit, since some sources show their end only when asked for
	// more.
	@Override
	long window() {
		return this.job.outlet().isFree() ? Math.min(this.job.credit, MAX_WINDOW - 1) + 1 - this.ready.size() : 0;
	}

	@Override
	void take(Term item) {
		byte[] message = this.job.encode(Term.tuple(Answers.NEXT, item));
		if (!this.account.tryCharge(message.length)) {
			throw new Refusal(Errors.noMemory("the next value"));
		}
		if (this.ready.isEmpty()) {
			this.job.noteProgress();
		}
		this.ready.add(message);
		this.readyBytes += message.length;
		deliver();
	}

	@Override
	boolean deliver() {
		while (!this.ready.isEmpty() && this.job.credit > 0 && this.job.outlet().isFree()) {
			byte[] message = this.ready.remove();
			this.readyBytes -= message.length;
			this.job.credit--;
			this.job.outlet().sendCharged(message, this.job.isText());
		}
		return this.ready.isEmpty();
	}

	/** Tells whether an item is ready and has no credit. */
	boolean isStarved() {
		return this.job.credit == 0 && !this.ready.isEmpty();
	}

	/** Tells whether the subscriber keeps much of the budget by giving no credit. */
	boolean isHoarding() {
		return isStarved() && this.readyBytes + this.job.packet.charge > MAX_IDLE_BYTES;
	}

	@Override
	Answer finish() {
		return Answer.of(this.job.encode(Answers.DONE));
	}

	@Override
	void release() {
		super.release();
		this.account.release(this.readyBytes);
	}

}
