package io.bertgateway.rpc.node.internal.listener;

import java.util.Arrays;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.node.internal.Signal;

/**
 * A process that a node has asked for. It has a pid, and an exit reason that carries the
 * answer, but it exists only as this.
 */
final class Spawn {

	private static final Term ERROR = Term.atom("error");

	private static final Term RETURN = Term.atom("return");

	private static final BertWriter WRITER = BertWriter.of(Dialect.ERLANG);

	private static final int LINKED = 1;

	private static final int MONITORED = 2;

	private final Term reference;

	private final Term parent;

	private final PidTerm pid;

	private final int flags;

	private final SignalWriter writer;

	Spawn(TupleTerm request, PidTerm pid, SignalWriter writer) {
		this.reference = request.get(1);
		this.parent = request.get(2);
		this.pid = pid;
		this.flags = (request.get(5) instanceof ListTerm options) ? flagsOf(options) : 0;
		this.writer = writer;
	}

	private static int flagsOf(ListTerm options) {
		int flags = 0;
		for (int i = 0; i < options.size(); i++) {
			Term option = options.get(i);
			if (option.isAtom("link")) {
				flags |= LINKED;
			}
			else if (option.isAtom("monitor") || (option instanceof TupleTerm pair && pair.isTagged("monitor", 2))) {
				flags |= MONITORED;
			}
		}
		return flags;
	}

	/** Tells whether nobody waits for it once this monitor is gone. */
	boolean isOnlyWatchedBy(Term monitor) {
		return this.flags == MONITORED && this.reference.equals(monitor);
	}

	/** Tells the parent the pid, without which it cannot say that it has given up. */
	void announce() {
		this.writer
			.write(Signal.of(Signal.SPAWN_REPLY, this.reference, this.parent, Term.integer(this.flags), this.pid));
	}

	void exit(Term reason) {
		if ((this.flags & LINKED) != 0) {
			this.writer.write(toLink().with(reason));
		}
		if ((this.flags & MONITORED) != 0) {
			this.writer.write(toMonitor().with(reason));
		}
	}

	/** Exits as {@code erpc} does when the function in this stack has raised an error. */
	void raise(Term tag, BertError error, Term stack) {
		exit(Term.tuple(tag, ERROR, error.toTerm().asTuple().get(1), stack));
	}

	/**
	 * Exits with {@code {Tag, return, Result}}. Only the result is in the node's dialect,
	 * and its lease is taken over.
	 */
	void returnResult(Term tag, byte[] result, Lease lease, Budget budget) {
		// The empty list is one byte, whose place the result takes.
		byte[] whole = WRITER.write(Term.tuple(tag, RETURN, ListTerm.EMPTY));
		byte[] start = Arrays.copyOf(whole, whole.length - 1);
		if ((this.flags & LINKED) != 0) {
			this.writer.write(toLink(), start, result, Lease.force(budget, result.length));
		}
		if ((this.flags & MONITORED) != 0) {
			this.writer.write(toMonitor(), start, result, lease);
		}
		else {
			lease.close();
		}
	}

	private Signal toLink() {
		return Signal.of(Signal.EXIT, this.pid, this.parent);
	}

	private Signal toMonitor() {
		return Signal.of(Signal.MONITOR_EXIT, this.pid, this.parent, this.reference);
	}

}
