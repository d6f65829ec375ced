package io.bertgateway.cli.print;

import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

import io.bertgateway.cli.io.Output;
import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Tag;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermToken;
import io.bertgateway.core.TupleTerm;

/** Prints terms from their parts, which it is told in order. */
abstract class StreamingPrinter implements Printer {

	private static final int MAX_STRING_SIZE = 65535;

	private static final int KNOWN_ATOMS = 1024;

	final Output out;

	private final boolean colored;

	private final byte[] piece = new byte[MAX_STRING_SIZE];

	private final AtomTerm[] atoms = new AtomTerm[KNOWN_ATOMS];

	private final byte[][] spellings = new byte[KNOWN_ATOMS][];

	StreamingPrinter(Output out, boolean colored) {
		this.out = out;
		this.colored = colored;
	}

	/** Prints the term that starts at the cursor, without building it. */
	@Override
	public final void print(TermCursor cursor) {
		begin();
		try {
			token(cursor, Objects.requireNonNull(cursor.token()));
			while (cursor.depth() > 0) {
				token(cursor, Objects.requireNonNull(cursor.next()));
			}
		}
		catch (TermException | UncheckedIOException | OutOfMemoryError ex) {
			abandon();
			throw ex;
		}
		finish();
	}

	@Override
	public final void print(Term term) {
		begin();
		walk(term);
		finish();
	}

	private void token(TermCursor cursor, TermToken token) {
		switch (token) {
			case INTEGER -> {
				if (cursor.fitsLong()) {
					integer(cursor.longValue());
				}
				else {
					bigInteger(cursor.term().asInteger());
				}
			}
			case FLOAT -> floating(cursor.doubleValue());
			case ATOM -> atom(cursor.atom());
			case BINARY -> binary(cursor);
			case START_TUPLE -> container(cursor, Shape.TUPLE);
			case START_MAP -> container(cursor, Shape.MAP);
			case START_LIST -> {
				if (cursor.tag() == Tag.STRING.code()) {
					string(cursor);
				}
				else {
					container(cursor, Shape.LIST);
				}
			}
			case LIST_TAIL -> tail();
			case END_TUPLE, END_LIST, END_MAP -> end();
			case BIT_STRING, OTHER -> whole(cursor.term());
		}
	}

	private void container(TermCursor cursor, Shape shape) {
		if (wantsWhole()) {
			whole(cursor.term());
		}
		else {
			start(shape, cursor.size());
		}
	}

	private void binary(TermCursor cursor) {
		if (cursor.tag() == Tag.V2_ENCODED_STRING.code()) {
			binary(cursor.term().asBinary());
			return;
		}
		startText(true);
		int length = 0;
		for (int count = 0; count >= 0; count = cursor.read(this.piece, length, this.piece.length - length)) {
			length += count;
			if (length == this.piece.length) {
				int end = startOfLastCharacter();
				text(this.piece, end);
				length -= end;
				System.arraycopy(this.piece, end, this.piece, 0, length);
			}
		}
		text(this.piece, length);
		endText(true);
	}

	private int startOfLastCharacter() {
		int start = this.piece.length - 1;
		while (start > this.piece.length - 4 && (this.piece[start] & 0xC0) == 0x80) {
			start--;
		}
		return start;
	}

	/** Prints a binary that may name its encoding. */
	void binary(BinaryTerm binary) {
		wholeText(true, binary.toByteArray(), binary.size());
	}

	private void string(TermCursor cursor) {
		int length = 0;
		while (cursor.next() == TermToken.INTEGER) {
			this.piece[length++] = (byte) cursor.longValue();
		}
		if (wantsStrings() && isPrintable(this.piece, length)) {
			wholeText(false, this.piece, length);
		}
		else {
			walk(Term.charList(new String(this.piece, 0, length, StandardCharsets.ISO_8859_1)));
		}
	}

	private void wholeText(boolean binary, byte[] bytes, int length) {
		startText(binary);
		text(bytes, length);
		endText(binary);
	}

	final void walk(Term term) {
		if (term instanceof IntegerTerm integer) {
			if (integer.fitsLong()) {
				integer(integer.longValue());
			}
			else {
				bigInteger(integer);
			}
		}
		else if (term instanceof FloatTerm floating) {
			floating(floating.value());
		}
		else if (term instanceof AtomTerm atom) {
			atom(atom);
		}
		else if (term instanceof BinaryTerm binary) {
			binary(binary);
		}
		else if (term instanceof ListTerm list && wantsStrings() && isPrintable(list)) {
			wholeText(false, list.text().getBytes(StandardCharsets.ISO_8859_1), list.size());
		}
		else if (wantsWhole() || !walkContainer(term)) {
			whole(term);
		}
	}

	private boolean walkContainer(Term term) {
		if (term instanceof TupleTerm tuple) {
			walkElements(Shape.TUPLE, tuple.elements());
		}
		else if (term instanceof ListTerm list) {
			walkElements(Shape.LIST, list.elements());
		}
		else if (term instanceof ImproperListTerm list) {
			walkElements(Shape.LIST, list.elements());
			tail();
			walk(list.tail());
		}
		else if (term instanceof MapTerm map) {
			start(Shape.MAP, map.size());
			for (int i = 0; i < map.size(); i++) {
				walk(map.keyAt(i));
				walk(map.valueAt(i));
			}
		}
		else {
			return false;
		}
		end();
		return true;
	}

	private void walkElements(Shape shape, List<Term> elements) {
		start(shape, elements.size());
		for (Term element : elements) {
			walk(element);
		}
	}

	private static boolean isPrintable(ListTerm list) {
		String text = list.isText() ? list.text() : "";
		return text.chars().allMatch((character) -> character <= 0xFF)
				&& isPrintable(text.getBytes(StandardCharsets.ISO_8859_1), text.length());
	}

	/** A list of bytes is text in Latin-1 or in UTF-8, with tabs and line breaks. */
	private static boolean isPrintable(byte[] bytes, int length) {
		boolean latin1 = true;
		for (int i = 0; i < length; i++) {
			byte value = bytes[i];
			if (value == 0x7F || (value >= 0 && value < ' ' && value != '\t' && value != '\n' && value != '\r')) {
				return false;
			}
			latin1 &= value >= (byte) 0xA0;
		}
		return length > 0 && (latin1 || Term.binary(bytes, 0, length).isText());
	}

	/**
	 * Writes an atom, whose spelling is worked out once as long as it keeps recurring.
	 */
	final void writeAtom(AtomTerm atom) {
		int slot = atom.hashCode() & (KNOWN_ATOMS - 1);
		if (!atom.equals(this.atoms[slot])) {
			this.atoms[slot] = atom;
			this.spellings[slot] = spell(atom).getBytes(StandardCharsets.UTF_8);
		}
		this.out.write(this.spellings[slot]);
	}

	final void color(Color color) {
		if (this.colored) {
			this.out.text(color.code());
		}
	}

	abstract String spell(AtomTerm atom);

	/** Tells whether a container that starts here must come through {@link #whole}. */
	abstract boolean wantsWhole();

	/** Tells whether a printable list that starts here is shown as text. */
	boolean wantsStrings() {
		return true;
	}

	abstract void begin();

	abstract void finish();

	/** Ends a term that the input breaks off. */
	abstract void abandon();

	abstract void start(Shape shape, long size);

	/** Announces the tail of an improper list. */
	abstract void tail();

	abstract void end();

	abstract void integer(long value);

	abstract void bigInteger(IntegerTerm value);

	abstract void floating(double value);

	abstract void atom(AtomTerm atom);

	abstract void startText(boolean binary);

	/** Takes a piece of a text, which does not end inside a character. */
	abstract void text(byte[] bytes, int length);

	abstract void endText(boolean binary);

	/** Prints a term of a rare kind, or a container that was asked for in one piece. */
	abstract void whole(Term term);

}
