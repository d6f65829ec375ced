package io.bertgateway.rpc.internal.protocol;

import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;

/** Turns terms into requests and back. */
public final class Requests {

	public static final BertError NOT_A_REQUEST = BertError.protocol(400,
			"Expected {call, Module, Function, Args} or {cast, Module, Function, Args}, with two atoms and a list");

	/** So many first bytes of a message show its Id and its tag. */
	public static final int HEAD_SIZE = 48;

	private static final Request INVALID = new Request.Invalid(NOT_A_REQUEST);

	private static final Term CALL = Term.atom("call");

	private static final Term CAST = Term.atom("cast");

	private static final BertReader HEAD_READER = BertReader.builder()
		.limits(Limits.builder().maxMessageSize(HEAD_SIZE).build())
		.build();

	private Requests() {
	}

	/** Reads any term. What is no request is {@link Request.Invalid}. */
	public static Envelope<Request> read(Term term) {
		if (!(term instanceof TupleTerm wrapper) || !wrapper.isTagged(Shapes.MUX, 3)) {
			return new Envelope<>(null, readPacket(term, false));
		}
		if (!Shapes.isId(wrapper.get(1))) {
			return new Envelope<>(null, invalid("The Id of {mux, Id, Packet} must be an integer of up to 128 bits"));
		}
		return new Envelope<>(wrapper.get(1), readPacket(wrapper.get(2), true));
	}

	private static Request readPacket(Term term, boolean wrapped) {
		if (term instanceof TupleTerm packet && packet.size() > 0 && packet.get(0) instanceof AtomTerm tag) {
			return switch (tag.name()) {
				case "call", "cast" -> Objects.requireNonNullElse(invocation(packet, tag.name(), 4), INVALID);
				case Shapes.INFO -> InfoPackets.read(packet);
				case "subscribe" -> onlyWrapped(wrapped, invocation(packet, tag.name(), 5),
						"{subscribe, Module, Function, Args, Credit}");
				case "more" -> onlyWrapped(wrapped,
						(packet.size() == 2 && credit(packet) >= 0) ? new Request.More(credit(packet)) : null,
						"{more, Credit}");
				case "cancel" -> onlyWrapped(wrapped, (packet.size() == 1) ? new Request.Cancel() : null, "{cancel}");
				case "ping" -> (wrapped && packet.size() == 1) ? new Request.Ping() : INVALID;
				default -> INVALID;
			};
		}
		// Ruby's bertrpc sends its cache packet as a list, and could not read the answer
		// to one.
		boolean fromRuby = term instanceof ListTerm list && list.size() == 3 && list.get(0).isAtom(Shapes.INFO)
				&& list.get(1).isAtom("cache");
		return fromRuby ? new Request.OtherInfo(term) : INVALID;
	}

	private static @Nullable Request invocation(TupleTerm packet, String tag, int size) {
		List<Term> arguments = (packet.size() == size) ? Shapes.elementsOf(packet.get(3)) : null;
		if (arguments == null || !(packet.get(1) instanceof AtomTerm module)
				|| !(packet.get(2) instanceof AtomTerm function)) {
			return null;
		}
		return switch (tag) {
			case "call" -> new Request.Call(module, function, arguments);
			case "cast" -> new Request.Cast(module, function, arguments);
			default ->
				(credit(packet) >= 0) ? new Request.Subscribe(module, function, arguments, credit(packet)) : null;
		};
	}

	/** Returns the last field as a number of credits, or a negative number. */
	private static long credit(TupleTerm packet) {
		if (!(packet.get(packet.size() - 1) instanceof IntegerTerm credit)) {
			return -1;
		}
		return credit.fitsLong() ? credit.longValue() : credit.bigIntegerValue().signum() * Long.MAX_VALUE;
	}

	private static Request onlyWrapped(boolean wrapped, @Nullable Request request, String form) {
		return (wrapped && request != null) ? request : invalid("Expected {mux, Id, " + form + "}");
	}

	private static Request invalid(String detail) {
		return new Request.Invalid(BertError.protocol(400, detail));
	}

	/**
	 * Returns what stands for a message that could not be read: the error, under the Id
	 * that its first bytes show. An info packet stays one, so that it gets no answer of
	 * its own.
	 */
	public static Envelope<Request> unreadable(byte[] head, int length, BertError error) {
		HeadReader reader = new HeadReader(HEAD_READER, head, Math.min(length, HEAD_SIZE));
		Term tag = reader.tag();
		Term id = (tag != null && tag.isAtom(Shapes.MUX) && reader.arity() == 3) ? reader.scalar() : null;
		if (id != null && Shapes.isId(id)) {
			tag = reader.tag();
		}
		else {
			id = null;
		}
		return new Envelope<>(id,
				(tag != null && tag.isAtom(Shapes.INFO)) ? new Request.BadInfo(error) : new Request.Invalid(error));
	}

	/** Writes a request, wrapped if it has an Id. */
	public static Term toTerm(@Nullable Term id, Request request) {
		return Shapes.wrap(id, toTerm(request));
	}

	public static Term toTerm(Request request) {
		if (request instanceof Request.Subscribe subscribe) {
			return Term.tuple(Term.atom("subscribe"), subscribe.module(), subscribe.function(),
					Term.list(subscribe.arguments()), Term.integer(subscribe.credit()));
		}
		if (request instanceof Request.Invocation invocation) {
			return Term.tuple((invocation instanceof Request.Call) ? CALL : CAST, invocation.module(),
					invocation.function(), Term.list(invocation.arguments()));
		}
		if (request instanceof Request.More more) {
			return Term.tuple(Term.atom("more"), Term.integer(more.credit()));
		}
		if (request instanceof Request.Cancel) {
			return Term.tuple(Term.atom("cancel"));
		}
		if (request instanceof Request.Ping) {
			return Term.tuple(Term.atom("ping"));
		}
		if (request instanceof Request.Info info) {
			return InfoPackets.toTerm(info);
		}
		throw new IllegalArgumentException("An invalid request cannot be written");
	}

}
