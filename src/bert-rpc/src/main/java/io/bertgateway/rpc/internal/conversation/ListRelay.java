package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/**
 * Collects a series into the list that a plain call gets, within the limits of a message.
 */
final class ListRelay extends Relay<Term> {

	private static final int WINDOW = 128;

	/** An estimate of the heap that an item takes for each of its bytes on the wire. */
	private static final int HEAP_PER_BYTE = 2;

	private static final int HEAP_PER_ITEM = 24;

	private final List<Term> items = new ArrayList<>();

	private final Limits limits;

	private final MemoryBudget.Account account;

	private final ToIntFunction<Term> measure;

	private long size;

	private long charge;

	ListRelay(Job job, Limits limits, MemoryBudget.Account account, ToIntFunction<Term> measure) {
		super(job);
		this.limits = limits;
		this.account = account;
		this.measure = measure;
	}

	@Override
	long window() {
		return WINDOW;
	}

	@Override
	void take(Term item) {
		int length = this.measure.applyAsInt(item);
		this.size += length;
		if (this.size > this.limits.maxMessageSize()) {
			throw new Refusal(Errors.tooLarge("The answer", this.limits.maxMessageSize()));
		}
		if (this.items.size() >= this.limits.maxTerms()) {
			throw new Refusal(BertError.protocol(413,
					Errors.past("max-terms", "The answer has more than " + this.limits.maxTerms() + " terms")));
		}
		long heap = HEAP_PER_ITEM + (long) HEAP_PER_BYTE * length;
		if (!this.account.tryCharge(heap)) {
			throw new Refusal(Errors.noMemory("the answer"));
		}
		this.charge += heap;
		this.items.add(item);
	}

	@Override
	Answer finish() {
		return Answer.of(this.job.encode(Term.tuple(Answers.REPLY, Term.list(this.items))));
	}

	@Override
	void release() {
		super.release();
		this.account.release(this.charge);
	}

}
