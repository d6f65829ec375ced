package io.bertgateway.rpc.internal.peer;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.FunTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.module.ErrorDetail;

/**
 * Marks an exception with the Elixir struct behind it, which BertGate's client raises as
 * it is. So its caller's {@code rescue} clauses match as they did without a gateway.
 */
public final class ElixirException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private static final Term IS_EXCEPTION = Term.atom("__exception__");

	private static final Term STRUCT = Term.atom("__struct__");

	private static final Term MESSAGE = Term.atom("message");

	private static final AtomTerm HIDDEN = Term.atom("hidden");

	/** These name code and no data. An exception's message may call that code. */
	private static final Set<Term> CODE_FIELDS = Set.of(IS_EXCEPTION, STRUCT, Term.atom("protocol"));

	/** Elixir formats these as a call, and can leave out only those that are nil. */
	private static final Set<Term> CALL_FIELDS = Set.of(Term.atom("module"), Term.atom("function"), Term.atom("arity"));

	private final transient MapTerm struct;

	/** The least detail at which a caller sees the fields. */
	private final ErrorDetail openAt;

	private ElixirException(MapTerm struct, ErrorDetail openAt) {
		super(null, null, false, false);
		this.struct = struct;
		this.openAt = openAt;
	}

	/** Returns the exception in the detail of a server's error answer, if it has one. */
	static @Nullable ElixirException sentIn(Term answer) {
		if (!(answer instanceof TupleTerm packet && packet.size() == 2 && packet.get(1) instanceof TupleTerm fields
				&& fields.size() == 5)) {
			return null;
		}
		Term detail = ComplexTypes.isDict(fields.get(3)) ? ComplexTypes.toMap(fields.get(3)) : fields.get(3);
		return isException(detail) ? new ElixirException(detail.asMap(), ErrorDetail.MESSAGE) : null;
	}

	/** Marks what a node raised. Its fields are as private as the node's stack. */
	public static ElixirException raisedOnNode(MapTerm struct) {
		return new ElixirException(struct, ErrorDetail.BACKTRACE);
	}

	public static @Nullable ElixirException of(@Nullable Throwable exception) {
		return (exception == null) ? null
				: Arrays.stream(exception.getSuppressed())
					.filter(ElixirException.class::isInstance)
					.map(ElixirException.class::cast)
					.findFirst()
					.orElse(null);
	}

	public static boolean isException(Term term) {
		return term instanceof MapTerm map && AtomTerm.TRUE.equals(map.get(IS_EXCEPTION))
				&& map.get(STRUCT) instanceof AtomTerm;
	}

	/**
	 * Returns the struct of an exception such as {@code KeyError}, given keys and values.
	 */
	public static MapTerm struct(String name, Term... fields) {
		List<Term> entries = new ArrayList<>(List.of(IS_EXCEPTION, AtomTerm.TRUE, STRUCT, Term.atom("Elixir." + name)));
		entries.addAll(List.of(fields));
		return Term.mapOf(entries.toArray(Term[]::new));
	}

	public static Term moduleOf(MapTerm struct) {
		return Objects.requireNonNull(struct.get(STRUCT));
	}

	/**
	 * Returns the struct as a caller may see it. Hidden fields keep their keys, which the
	 * exception's own code relies on.
	 * @param message what any other caller is told
	 */
	public MapTerm shown(ErrorDetail detail, String message) {
		if (detail.compareTo(this.openAt) >= 0) {
			return this.struct;
		}
		List<Term> entries = new ArrayList<>();
		for (int i = 0; i < this.struct.size(); i++) {
			Term key = this.struct.keyAt(i);
			Term value = this.struct.valueAt(i);
			if (key instanceof AtomTerm && !key.equals(MESSAGE)) {
				boolean kept = (CODE_FIELDS.contains(key) && value instanceof AtomTerm) || value.equals(AtomTerm.NIL);
				entries.addAll(List.of(key, kept ? value : standIn(key, value)));
			}
		}
		entries.addAll(List.of(MESSAGE, Term.binary(message.getBytes(StandardCharsets.UTF_8))));
		return Term.mapOf(entries.toArray(Term[]::new));
	}

	/** An exception's own code makes its message, and expects each field's usual type. */
	private static Term standIn(Term key, Term value) {
		if (value instanceof BinaryTerm) {
			return Term.binary("hidden");
		}
		if (value instanceof ListTerm) {
			return ListTerm.EMPTY;
		}
		if (value instanceof FunTerm || value instanceof ExportTerm) {
			return new ExportTerm(HIDDEN, HIDDEN, 0);
		}
		return CALL_FIELDS.contains(key) ? AtomTerm.NIL : HIDDEN;
	}

}
