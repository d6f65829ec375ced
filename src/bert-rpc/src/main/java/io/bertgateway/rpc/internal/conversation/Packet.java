package io.bertgateway.rpc.internal.conversation;

import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.module.BertCall;

/** A message that has arrived, out of its wrapper. */
final class Packet {

	static final BertError NOT_A_REQUEST = BertError.protocol(400,
			"Expected {call, Module, Function, Args} or {cast, Module, Function, Args}, with two atoms and a list");

	Type type = Type.INVALID;

	/** The id of the wrapper, if it had one. */
	@Nullable Term id;

	List<Term> fields = List.of();

	BertError error = NOT_A_REQUEST;

	final boolean text;

	boolean version2;

	/** The bytes of the account that this holds. */
	long charge;

	@Nullable Upload upload;

	Packet(boolean text) {
		this.text = text;
	}

	void parse(Term term) {
		Term body = term;
		if (term instanceof TupleTerm wrapper && wrapper.size() == 3 && wrapper.get(0).isAtom("mux")) {
			if (!(wrapper.get(1) instanceof IntegerTerm number) || number.bigIntegerValue().bitLength() > 128) {
				this.error = BertError.protocol(400,
						"The Id of {mux, Id, Packet} must be an integer of up to 128 bits");
				return;
			}
			this.id = number;
			body = wrapper.get(2);
		}
		if (body instanceof TupleTerm tuple && tuple.size() > 0 && tuple.get(0) instanceof AtomTerm tag) {
			this.fields = tuple.elements();
			this.type = typeOf(tag.name(), tuple.size());
		}
		else if (body instanceof ListTerm list && list.size() == 3 && list.get(0).isAtom("info")
				&& list.get(1).isAtom("cache")) {
			// Ruby's bertrpc sends its cache packet as a list, and could not read the
			// answer to one.
			this.type = Type.IGNORED;
		}
	}

	private Type typeOf(String tag, int size) {
		return switch (tag) {
			case "call" -> (size == 4 && namesFunction()) ? Type.CALL : Type.INVALID;
			case "cast" -> (size == 4 && namesFunction()) ? Type.CAST : Type.INVALID;
			case "info" -> Type.INFO;
			case "subscribe" -> wrapped(Type.SUBSCRIBE, size == 5 && namesFunction() && credit() >= 0,
					"{subscribe, Module, Function, Args, Credit}");
			case "more" -> wrapped(Type.MORE, size == 2 && credit() >= 0, "{more, Credit}");
			case "cancel" -> wrapped(Type.CANCEL, size == 1, "{cancel}");
			default -> Type.INVALID;
		};
	}

	private Type wrapped(Type type, boolean wellFormed, String form) {
		if (wellFormed && this.id != null) {
			return type;
		}
		this.error = BertError.protocol(400, "Expected {mux, Id, " + form + "}");
		return Type.INVALID;
	}

	private boolean namesFunction() {
		return this.fields.get(1) instanceof AtomTerm && this.fields.get(2) instanceof AtomTerm
				&& elementsOf(this.fields.get(3)) != null;
	}

	/**
	 * Returns the elements of a list, which BertGate writes as {bert,nil} when it is
	 * empty.
	 */
	static @Nullable List<Term> elementsOf(Term term) {
		if (term instanceof ListTerm list) {
			return list.elements();
		}
		return ComplexTypes.NIL.equals(term) ? List.of() : null;
	}

	/** Returns the last field as a number of credits, or a negative number. */
	long credit() {
		if (!(this.fields.get(this.fields.size() - 1) instanceof IntegerTerm credit)) {
			return -1;
		}
		return credit.fitsLong() ? credit.longValue() : credit.bigIntegerValue().signum() * Long.MAX_VALUE;
	}

	boolean isInfo(String command) {
		return this.type == Type.INFO && this.fields.size() == 3 && this.fields.get(1).isAtom(command);
	}

	/** Tells whether this gets an answer of its own. */
	boolean isAnswered() {
		return this.type != Type.INFO && this.type != Type.IGNORED && this.type != Type.MORE
				&& this.type != Type.CANCEL;
	}

	@Nullable Call toCall(Dialect dialect, Caller caller) {
		BertCall.Kind kind = switch (this.type) {
			case CALL -> BertCall.Kind.CALL;
			case CAST -> BertCall.Kind.CAST;
			case SUBSCRIBE -> BertCall.Kind.SUBSCRIBE;
			default -> null;
		};
		return (kind == null) ? null
				: new Call(kind, ((AtomTerm) this.fields.get(1)).name(), ((AtomTerm) this.fields.get(2)).name(),
						Objects.requireNonNull(elementsOf(this.fields.get(3))), dialect, caller);
	}

	enum Type {

		CALL, CAST, SUBSCRIBE, INFO, MORE, CANCEL, IGNORED, INVALID

	}

}
