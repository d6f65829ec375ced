package io.bertgateway.rpc.internal.exchange;

import java.util.ArrayList;
import java.util.List;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.TermSize;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * Collects a series into the list that a plain call gets, within the limits of a message.
 */
final class ListRelay extends Relay<Term, Term> {

	private static final int WINDOW = 128;

	private final List<Term> items = new ArrayList<>();

	private final Lease lease;

	private long size;

	private long count;

	ListRelay(ResponseEncoder encoder, Execution execution, Runnable onArrival) {
		super(encoder, execution, onArrival);
		this.lease = Lease.empty(encoder.context().budget());
	}

	@Override
	Term lease(Term item) {
		Limits limits = this.encoder.context().writers().limits();
		long length = TermSize.atLeast(item, limits.maxMessageSize());
		this.size += length;
		if (this.size > limits.maxMessageSize()) {
			throw new Refusal(Errors.tooLarge("The answer", limits.maxMessageSize()));
		}
		if (this.count++ >= limits.maxTerms()) {
			throw new Refusal(BertError.protocol(413,
					Errors.past("max-terms", "The answer has more than " + limits.maxTerms() + " terms")));
		}
		if (!this.lease.tryGrow(TermSize.asItem(length))) {
			throw new Refusal(Errors.noMemory("the answer"));
		}
		return item;
	}

	@Override
	void release(Term item) {
		// One lease holds them all.
	}

	@Override
	boolean canPass() {
		return true;
	}

	@Override
	void pass(Term item) {
		this.items.add(item);
	}

	@Override
	long window() {
		return WINDOW;
	}

	@Override
	Conclusion finish() {
		return Conclusion.of(this.encoder.encode(new Response.Reply(Term.list(this.items))));
	}

	@Override
	void close() {
		this.lease.close();
		super.close();
	}

}
