package io.bertgateway.rpc.internal.protocol;

import java.nio.charset.StandardCharsets;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;

/**
 * Reads the error answers that servers really send: the specification's five fields,
 * Ernie's list, Haskell's four fields, three fields, and BertGate's atom class with an
 * Elixir struct.
 */
public final class ErrorReader {

	private static final String DEFAULT_CLASS = "BERTError";

	private static final int MAX_TEXT_LENGTH = 4096;

	private static final Term MESSAGE = Term.atom("message");

	private ErrorReader() {
	}

	/** Returns the error that a packet holds, or null if it is no error. */
	public static @Nullable BertError read(Term packet) {
		if (!(packet instanceof TupleTerm tuple) || tuple.size() == 0 || !tuple.get(0).isAtom("error")) {
			return null;
		}
		Term body = (tuple.size() == 2) ? tuple.get(1) : Term.tuple(tuple.elements().subList(1, tuple.size()));
		List<Term> fields = (body instanceof TupleTerm inner) ? inner.elements() : elements(body);
		if (fields.size() < 3 || !(fields.get(0) instanceof AtomTerm type)
				|| !(fields.get(1) instanceof IntegerTerm code) || code.bigIntegerValue().bitLength() > 31) {
			return new BertError("server", 0, DEFAULT_CLASS, text(body), List.of());
		}
		String third = text(fields.get(2));
		if (fields.size() == 3) {
			return new BertError(type.name(), code.intValue(), DEFAULT_CLASS, third, List.of());
		}
		Term fourth = fields.get(3);
		if (fields.size() == 4 && isBacktrace(fourth)) {
			return new BertError(type.name(), code.intValue(), third, "", backtrace(fourth));
		}
		return new BertError(type.name(), code.intValue(), third, detail(fourth),
				(fields.size() > 4) ? backtrace(fields.get(4)) : List.of());
	}

	/** Returns the elements of a list; none for anything else, such as {bert, nil}. */
	private static List<Term> elements(Term term) {
		return (term instanceof ListTerm list) ? list.elements() : List.of();
	}

	private static boolean isBacktrace(Term term) {
		return isNil(term) || (term instanceof ListTerm list && !isCharacters(list));
	}

	private static List<String> backtrace(Term term) {
		return elements(term).stream().map(ErrorReader::text).toList();
	}

	private static String detail(Term term) {
		Term message = null;
		if (term instanceof MapTerm map) {
			message = map.get(MESSAGE);
		}
		else if (ComplexTypes.isDict(term)) {
			message = ComplexTypes.toMap(term).get(MESSAGE);
		}
		return text((message instanceof BinaryTerm) ? message : term);
	}

	private static String text(Term term) {
		if (term instanceof BinaryTerm binary) {
			return new String(binary.toByteArray(), StandardCharsets.UTF_8);
		}
		if (ComplexTypes.isString(term) && ComplexTypes.toBinary(term).isText()) {
			return ComplexTypes.toBinary(term).text();
		}
		if (isNil(term) || (term instanceof ListTerm list && list.size() == 0)) {
			return "";
		}
		if (term instanceof AtomTerm atom) {
			return atom.name();
		}
		if (term instanceof ListTerm list && isCharacters(list)) {
			return list.text();
		}
		return term.toString(MAX_TEXT_LENGTH);
	}

	private static boolean isNil(Term term) {
		return ComplexTypes.NIL.equals(term);
	}

	private static boolean isCharacters(ListTerm list) {
		return !list.isEmpty() && list.isText() && list.text().chars().allMatch((character) -> character >= '\t');
	}

}
