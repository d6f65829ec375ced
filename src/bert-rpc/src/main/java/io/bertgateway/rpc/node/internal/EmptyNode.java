package io.bertgateway.rpc.node.internal;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;

/**
 * Answers signals as a node would that has no processes, so that no sender waits for
 * ever. Nothing is run or delivered. Only {@code net_kernel} seems to exist, since
 * {@code net_adm:ping} asks it, and disconnects unless it says yes.
 */
public final class EmptyNode {

	private static final Term NO_PROCESS = Term.atom("noproc");

	private static final Term NET_KERNEL = Term.atom("net_kernel");

	private EmptyNode() {
	}

	/** Returns the answer to a signal, or null if its sender expects none. */
	public static @Nullable Signal answer(TupleTerm control, Supplier<Term> payload) {
		if (Signal.isSpawnRequest(control)) {
			return Signal.of(Signal.SPAWN_REPLY, control.get(1), control.get(2), Term.integer(0), Term.atom("notsup"));
		}
		if (Signal.is(control, Signal.MONITOR, 4) && !control.get(2).equals(NET_KERNEL)) {
			return Signal.of(Signal.MONITOR_EXIT, control.get(2), control.get(1), control.get(3)).with(NO_PROCESS);
		}
		if (Signal.is(control, Signal.LINK, 3)) {
			return Signal.of(Signal.EXIT, control.get(2), control.get(1)).with(NO_PROCESS);
		}
		if (Signal.is(control, Signal.UNLINK, 4)) {
			return Signal.of(Signal.UNLINK_ACK, control.get(1), control.get(3), control.get(2));
		}
		boolean toName = Signal.is(control, Signal.SEND_TO_NAME, 4)
				|| Signal.is(control, Signal.SEND_TO_NAME_TRACED, 5);
		return (toName && control.get(3).equals(NET_KERNEL)) ? answerAsNetKernel(payload) : null;
	}

	private static @Nullable Signal answerAsNetKernel(Supplier<Term> payload) {
		Term message;
		try {
			message = payload.get();
		}
		catch (TermException ex) {
			return null;
		}
		if (!(message instanceof TupleTerm call && call.isTagged("$gen_call", 3)
				&& call.get(1) instanceof TupleTerm from && from.size() == 2
				&& from.get(0) instanceof PidTerm caller)) {
			return null;
		}
		// The tag is the caller's monitor, or [alias | Monitor].
		Term tag = from.get(1);
		Term monitor = (tag instanceof ImproperListTerm alias && alias.elements().size() == 1
				&& alias.elements().get(0).isAtom("alias")) ? alias.tail() : tag;
		if (!(monitor instanceof ReferenceTerm)) {
			return null;
		}
		if (call.get(2) instanceof TupleTerm request && request.isTagged("is_auth", 2)) {
			return Signal.of(Signal.SEND, Term.atom(""), caller).with(Term.tuple(tag, Term.atom("yes")));
		}
		return Signal.of(Signal.MONITOR_EXIT, NET_KERNEL, caller, monitor).with(NO_PROCESS);
	}

}
