package io.bertgateway.rpc.node.internal;

import java.util.List;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;

/**
 * Translates between multiplexed BERT-RPC and the signals of {@code erpc}: a request
 * spawns a process on the node, and a call's outcome is that process's exit reason. All
 * that an answer needs travels in the request's reference, so there is no table of calls.
 */
final class NodeCalls {

	/**
	 * A request's kind is its index here, plus one, in the first word of its reference.
	 */
	private static final List<Term> KINDS = List.of(Term.atom("call"), Term.atom("cast"), Term.atom("subscribe"));

	private static final int CAST = 2;

	private static final int SUBSCRIBE = 3;

	private static final Term MUX = Term.atom("mux");

	private static final Term EXECUTE_CALL = Term.tuple(Term.atom("erpc"), Term.atom("execute_call"), Term.integer(4));

	private static final Term EXECUTE_CAST = Term.tuple(Term.atom("erpc"), Term.atom("execute_cast"), Term.integer(3));

	private static final Term MONITORED = Term.list(Term.atom("monitor"));

	private final LocalNode local;

	private final PidTerm self;

	private final PidTerm groupLeader;

	/**
	 * Creates the translation for one connection. With the node's {@code init} as their
	 * group leader, the processes print and log on the node instead of sending that to
	 * us.
	 */
	NodeCalls(LocalNode local, PidTerm remoteInit) {
		this.local = local;
		this.self = new PidTerm(local.name(), 1, 0, local.creation());
		this.groupLeader = remoteInit;
	}

	/** Returns the signal for a packet; null for info, credit and cancellation. */
	@Nullable Signal request(Term wrapper) {
		TupleTerm packet = wrapper.asTuple().get(2).asTuple();
		int kind = KINDS.indexOf(packet.get(0)) + 1;
		return (kind == 0) ? null : spawn(kind, wrapper.asTuple().get(1).asInteger().longValue(), packet.get(1),
				packet.get(2), packet.get(3));
	}

	/** Returns a harmless cast under the id 0, which no request has. */
	Signal probe() {
		return spawn(CAST, 0, Term.atom("erlang"), Term.atom("node"), ListTerm.EMPTY);
	}

	private Signal spawn(int kind, long id, Term module, Term function, Term arguments) {
		Term reference = new ReferenceTerm(this.local.name(), this.local.creation(), kind, (int) id, (int) (id >>> 32));
		boolean cast = kind == CAST;
		Signal request = Signal.of(Signal.SPAWN_REQUEST, reference, this.self, this.groupLeader,
				cast ? EXECUTE_CAST : EXECUTE_CALL, cast ? ListTerm.EMPTY : MONITORED);
		Term tag = Term.tuple(reference, module, function, Term.integer(arguments.asList().size()));
		return request
			.with(cast ? Term.list(module, function, arguments) : Term.list(tag, module, function, arguments));
	}

	/** Returns the wrapped packets that a signal from the node amounts to. */
	List<Term> answers(TupleTerm control, Supplier<Term> payload) {
		if (Signal.is(control, Signal.SPAWN_REPLY, 5) && isOurs(control.get(1))) {
			int[] words = ((ReferenceTerm) control.get(1)).words();
			if (control.get(4) instanceof AtomTerm reason) {
				return List
					.of(wrap(words, BertError.server(503, "The node cannot start a process: " + reason).toTerm()));
			}
			return (words[0] == CAST) ? List.of(wrap(words, Term.tuple(Term.atom("noreply")))) : List.of();
		}
		if (Signal.is(control, Signal.MONITOR_EXIT, 4) && isOurs(control.get(3))) {
			int[] words = ((ReferenceTerm) control.get(3)).words();
			TupleTerm outcome = outcome(control.get(3), payload);
			if (words[0] == SUBSCRIBE && outcome.isTagged("reply", 2)) {
				return List.of(wrap(words, Term.tuple(Term.atom("next"), outcome.get(1))),
						wrap(words, Term.tuple(Term.atom("done"))));
			}
			return List.of(wrap(words, outcome));
		}
		return List.of();
	}

	private static TupleTerm outcome(Term reference, Supplier<Term> payload) {
		Term reason;
		try {
			reason = payload.get();
		}
		catch (TermException ex) {
			return BertError.proxy(502, "The node's answer cannot be read: " + ex.getMessage()).toTerm().asTuple();
		}
		if (!(reason instanceof TupleTerm exit && exit.size() >= 3 && exit.get(0) instanceof TupleTerm tag
				&& tag.size() == 4 && tag.get(0).equals(reference))) {
			// The process was killed, or one that it was linked to failed.
			return NodeErrors.answer("exit", reason, ListTerm.EMPTY);
		}
		if (exit.get(1).isAtom("return")) {
			return Term.tuple(Term.atom("reply"), exit.get(2));
		}
		Term stack = (exit.size() > 3) ? exit.get(3) : ListTerm.EMPTY;
		if (exit.get(2).isAtom("undef") && NodeErrors.startsAt(stack, tag.get(1), tag.get(2), tag.get(3))) {
			return BertError.server(2, "The node has no function " + tag.get(1) + ":" + tag.get(2) + "/" + tag.get(3))
				.toTerm()
				.asTuple();
		}
		return NodeErrors.answer(exit.get(1).toString(), exit.get(2), stack);
	}

	private boolean isOurs(Term term) {
		return term instanceof ReferenceTerm reference && reference.node().equals(this.local.name())
				&& reference.words().length >= 3;
	}

	private static Term wrap(int[] words, Term packet) {
		return Term.tuple(MUX, Term.integer((long) words[2] << 32 | Integer.toUnsignedLong(words[1])), packet);
	}

}
