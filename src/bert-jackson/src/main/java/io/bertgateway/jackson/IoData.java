package io.bertgateway.jackson;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/** Erlang's iodata: binaries and integers in lists of any depth, proper or not. */
final class IoData {

	private IoData() {
	}

	/** Returns the bytes, or null if the term is no iodata. */
	static byte @Nullable [] bytes(Term term) {
		if (term instanceof BinaryTerm binary) {
			return binary.toByteArray();
		}
		return flatten(term, false);
	}

	/**
	 * Returns the text of iodata, or of any other form of text; else null. The integers
	 * of a deep list are bytes if that gives UTF-8, and otherwise characters, as in
	 * chardata.
	 */
	static @Nullable String text(Term term) {
		String text = Texts.of(term);
		if (text == null) {
			text = decode(flatten(term, false));
		}
		return (text != null) ? text : decode(flatten(term, true));
	}

	private static @Nullable String decode(byte @Nullable [] bytes) {
		return (bytes != null) ? Term.binary(bytes).textOrNull() : null;
	}

	// Appending in a loop nests as deep as it is long, so this does not recurse.
	private static byte @Nullable [] flatten(Term term, boolean characters) {
		if (term instanceof IntegerTerm) {
			return null;
		}
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		Deque<Iterator<Term>> open = new ArrayDeque<>();
		open.push(List.of(term).iterator());
		while (!open.isEmpty()) {
			if (!open.element().hasNext()) {
				open.pop();
				continue;
			}
			Term part = open.element().next();
			if (part instanceof ListTerm list) {
				open.push(list.elements().iterator());
			}
			else if (part instanceof ImproperListTerm list && !(list.tail() instanceof IntegerTerm)) {
				open.push(List.of(list.tail()).iterator());
				open.push(list.elements().iterator());
			}
			else if (!append(part, characters, bytes)) {
				return null;
			}
		}
		return bytes.toByteArray();
	}

	private static boolean append(Term part, boolean characters, ByteArrayOutputStream bytes) {
		if (part instanceof BinaryTerm binary) {
			bytes.writeBytes(binary.toByteArray());
			return true;
		}
		int value = (int) Numbers.upTo(characters ? Character.MAX_CODE_POINT : 255, part);
		if (value < 0 || (value >= Character.MIN_SURROGATE && value <= Character.MAX_SURROGATE)) {
			// Where this is not null, it is the empty list.
			return ComplexTypes.NIL.equals(part);
		}
		if (characters) {
			bytes.writeBytes(Character.toString(value).getBytes(StandardCharsets.UTF_8));
		}
		else {
			bytes.write(value);
		}
		return true;
	}

}
