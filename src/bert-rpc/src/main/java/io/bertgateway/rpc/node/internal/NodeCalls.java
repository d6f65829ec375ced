package io.bertgateway.rpc.node.internal;

import java.util.List;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.MessageReader;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * Translates between multiplexed BERT-RPC and the signals of {@code erpc}: a request
 * spawns a process on the node, and a call's outcome is that process's exit reason. All
 * that an answer needs travels in the request's reference, so there is no table of calls.
 */
final class NodeCalls {

	// A request's kind is the first word of its reference.
	private static final int CALL = 1;

	private static final int CAST = 2;

	private static final int SUBSCRIBE = 3;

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
	@Nullable Signal request(Term id, Request packet) {
		if (!(packet instanceof Request.Invocation invocation)) {
			return null;
		}
		int kind = (packet instanceof Request.Call) ? CALL : ((packet instanceof Request.Cast) ? CAST : SUBSCRIBE);
		return spawn(kind, id.asInteger().longValue(), invocation.module(), invocation.function(),
				Term.list(invocation.arguments()));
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

	/** Returns the packet that the node's reply to a spawn request amounts to, if any. */
	@Nullable Incoming spawned(TupleTerm control) {
		if (!Signal.is(control, Signal.SPAWN_REPLY, 5) || !isOurs(control.get(1))) {
			return null;
		}
		ReferenceTerm reference = (ReferenceTerm) control.get(1);
		if (control.get(4) instanceof AtomTerm reason) {
			return Incoming.of(idIn(reference), BertError.server(503, "The node cannot start a process: " + reason));
		}
		return (reference.words()[0] == CAST) ? Incoming.of(idIn(reference), new Response.NoReply()) : null;
	}

	/** Returns the reader of the payload if a signal tells how a call has ended. */
	@Nullable Outcome outcome(TupleTerm control, BertReader reader) {
		return (Signal.is(control, Signal.MONITOR_EXIT, 4) && isOurs(control.get(3)))
				? new Outcome((ReferenceTerm) control.get(3), reader) : null;
	}

	private boolean isOurs(Term term) {
		return term instanceof ReferenceTerm reference && reference.node().equals(this.local.name())
				&& reference.words().length >= 3;
	}

	private static Term idIn(ReferenceTerm reference) {
		int[] words = reference.words();
		return Term.integer((long) words[2] << 32 | Integer.toUnsignedLong(words[1]));
	}

	/** Reads the exit reason of the process that ran a call. */
	record Outcome(ReferenceTerm reference, BertReader reader) implements MessageReader {

		@Override
		public Term idOf(byte[] head, int length) {
			return idIn(this.reference);
		}

		@Override
		public List<Incoming> read(byte[] bytes, int length, LongConsumer allocation) {
			Incoming answer;
			try {
				answer = answer(this.reader.read(bytes, 0, length, allocation));
			}
			catch (TermException ex) {
				answer = unreadable(String.valueOf(ex.getMessage()));
			}
			if (this.reference.words()[0] == SUBSCRIBE && answer.response() instanceof Response.Reply reply) {
				return List.of(Incoming.of(answer.id(), new Response.Next(reply.result())),
						Incoming.of(answer.id(), new Response.Done()));
			}
			return List.of(answer);
		}

		Incoming unreadable(String reason) {
			return Incoming.of(idIn(this.reference),
					BertError.proxy(502, "The node's answer cannot be read: " + reason));
		}

		private Incoming answer(Term reason) {
			Term id = idIn(this.reference);
			if (!(reason instanceof TupleTerm exit && exit.size() >= 3 && exit.get(0) instanceof TupleTerm tag
					&& tag.size() == 4 && tag.get(0).equals(this.reference))) {
				// The process was killed, or one that it was linked to failed.
				return NodeErrors.answer(id, "exit", reason, ListTerm.EMPTY);
			}
			if (exit.get(1).isAtom("return")) {
				return Incoming.of(id, new Response.Reply(exit.get(2)));
			}
			Term stack = (exit.size() > 3) ? exit.get(3) : ListTerm.EMPTY;
			if (exit.get(2).isAtom("undef") && NodeErrors.startsAt(stack, tag.get(1), tag.get(2), tag.get(3))) {
				return Incoming.of(id, BertError.server(2,
						"The node has no function " + tag.get(1) + ":" + tag.get(2) + "/" + tag.get(3)));
			}
			return NodeErrors.answer(id, exit.get(1).toString(), exit.get(2), stack);
		}

	}

}
