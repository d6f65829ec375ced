package io.bertgateway.cli.print;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

import io.bertgateway.cli.io.Output;
import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;

/**
 * Prints each term as a line of JSON. Whether a list is a proplist shows only at its end,
 * so it is written as an array of arrays, whose punctuation is then changed in place.
 */
final class JsonPrinter extends StreamingPrinter {

	/** Up to this length a term is held back, so that a damaged one can be left out. */
	private static final int MAX_WITHHELD = 1 << 20;

	/** Stands for nothing in held output; JSON has no such byte. */
	private static final int GAP = 0;

	private final boolean proplists;

	/** Whether to print what JSON would have been encoded to this term. */
	private final boolean exact;

	private final JsonText text;

	private final List<Level> levels = new ArrayList<>();

	private Level level = new Level();

	private int depth;

	private long termStart;

	private boolean withheld;

	/** How many open lists may yet turn out to be proplists. */
	private int candidates;

	private long candidatesStart;

	private boolean inText;

	JsonPrinter(Output out, boolean colored, boolean proplists, boolean exact) {
		super(out, colored);
		this.proplists = proplists;
		this.exact = exact;
		this.text = new JsonText(out);
		this.levels.add(this.level);
	}

	@Override
	String spell(AtomTerm atom) {
		StringBuilder json = new StringBuilder("\"");
		for (char character : atom.name().toCharArray()) {
			if (Character.isISOControl(character)) {
				json.append("\\u00").append(HexFormat.of().toHexDigits((byte) character));
			}
			else {
				json.append((character == '"' || character == '\\') ? "\\" : "").append(character);
			}
		}
		return json.append('"').toString();
	}

	@Override
	boolean wantsWhole() {
		return atKey();
	}

	@Override
	boolean wantsStrings() {
		return !this.exact || atKey();
	}

	private boolean atKey() {
		return this.level.shape == Shape.MAP && (this.level.count & 1) == 0;
	}

	@Override
	void begin() {
		this.depth = 0;
		this.level = this.levels.get(0);
		this.level.count = 0;
		this.candidates = 0;
		this.inText = false;
		this.termStart = this.out.position();
		this.withheld = true;
		updateHold();
	}

	@Override
	void finish() {
		this.out.release();
		this.out.write('\n');
	}

	@Override
	void abandon() {
		if (this.withheld) {
			this.text.end();
			this.out.cut(this.termStart);
			this.out.release();
			return;
		}
		if (this.inText) {
			endText(true);
		}
		while (this.depth > 0) {
			if (this.level.shape == Shape.MAP && !atKey()) {
				this.out.text(":null");
			}
			ruleOut(this.level);
			close();
		}
		finish();
	}

	private void updateHold() {
		if (this.withheld || this.candidates > 0) {
			this.out.hold(this.withheld ? this.termStart : this.candidatesStart);
		}
		else {
			this.out.release();
		}
	}

	private void limitWithheld() {
		if (this.withheld && this.out.position() - this.termStart > MAX_WITHHELD) {
			this.withheld = false;
			updateHold();
		}
	}

	private void beforeValue(boolean name, boolean pair) {
		limitWithheld();
		Level parent = this.level;
		if (!pair) {
			ruleOut(parent);
		}
		if (parent.count == 0 && !name && inPair()) {
			ruleOut(this.levels.get(this.depth - 1));
		}
		if (parent.count > 0) {
			markPunctuation();
			this.out.write((parent.shape == Shape.MAP && !atKey()) ? ':' : ',');
		}
		parent.count++;
	}

	private boolean inPair() {
		return this.candidates > 0 && this.depth > 1 && this.levels.get(this.depth - 1).candidate;
	}

	private void markPunctuation() {
		if (inPair()) {
			this.levels.get(this.depth - 1).mark(this.out.position());
		}
	}

	private void ruleOut(Level list) {
		if (list.candidate) {
			list.candidate = false;
			if (--this.candidates == 0) {
				this.out.remove(this.candidatesStart, GAP);
				updateHold();
			}
		}
	}

	@Override
	void start(Shape shape, long size) {
		beforeValue(false, shape == Shape.TUPLE && size == 2);
		if (++this.depth == this.levels.size()) {
			this.levels.add(new Level());
		}
		this.level = this.levels.get(this.depth);
		this.level.shape = shape;
		this.level.count = 0;
		this.level.markCount = 0;
		this.level.start = this.out.position();
		markPunctuation();
		this.level.candidate = this.proplists && shape == Shape.LIST && size > 0;
		if (this.level.candidate && this.candidates++ == 0) {
			this.candidatesStart = this.level.start;
			updateHold();
		}
		this.out.write((shape == Shape.MAP) ? '{' : '[');
	}

	@Override
	void tail() {
		ruleOut(this.level);
	}

	@Override
	void end() {
		markPunctuation();
		if (this.level.candidate) {
			turnIntoObject(this.level);
		}
		close();
	}

	private void close() {
		this.out.write((this.level.shape == Shape.MAP) ? '}' : ']');
		this.level = this.levels.get(--this.depth);
	}

	private void turnIntoObject(Level list) {
		this.out.set(list.start, '{');
		for (int i = 0; i < list.markCount; i += 3) {
			long open = list.start + list.marks[i];
			long comma = list.start + list.marks[i + 1];
			if (this.out.get(open + 1) == GAP) {
				this.out.set(open + 1, '"');
				this.out.set(comma - 1, '"');
			}
			this.out.set(open, GAP);
			this.out.set(comma, ':');
			this.out.set(list.start + list.marks[i + 2], GAP);
		}
		list.shape = Shape.MAP;
		ruleOut(list);
	}

	@Override
	void integer(long value) {
		// As in ppbert, what the format holds as a bignum is a string.
		if ((value != (int) value && !this.exact) || atKey()) {
			string(Long.toString(value));
			return;
		}
		beforeValue(false, false);
		color(Color.NUMBER);
		this.out.decimal(value);
		color(Color.NONE);
	}

	@Override
	void bigInteger(IntegerTerm value) {
		number(value.toString(), !this.exact);
	}

	@Override
	void floating(double value) {
		number(Floats.text(value), false);
	}

	private void number(String digits, boolean quoted) {
		if (quoted || atKey()) {
			string(digits);
			return;
		}
		beforeValue(false, false);
		color(Color.NUMBER);
		this.out.text(digits);
		color(Color.NONE);
	}

	@Override
	void atom(AtomTerm atom) {
		boolean bare = !atKey() && (atom.equals(AtomTerm.TRUE) || atom.equals(AtomTerm.FALSE));
		boolean isNull = this.exact && !atKey() && atom.isAtom("nil");
		beforeValue(true, false);
		if (bare && this.level.count == 1 && inPair()) {
			// Room for the quotes that it needs if it becomes a key.
			this.out.write(GAP);
			this.out.text(atom.name());
			this.out.write(GAP);
			return;
		}
		color(Color.ATOM);
		if (bare || isNull) {
			this.out.text(isNull ? "null" : atom.name());
		}
		else {
			writeAtom(atom);
		}
		color(Color.NONE);
	}

	@Override
	void binary(BinaryTerm binary) {
		super.binary((binary.encoding().isPresent() && binary.isText()) ? Term.binary(binary.text()) : binary);
	}

	@Override
	void startText(boolean binary) {
		openString(true);
	}

	private void openString(boolean name) {
		beforeValue(name, false);
		color(Color.TEXT);
		this.out.write('"');
		this.inText = true;
	}

	@Override
	void text(byte[] bytes, int length) {
		this.text.write(bytes, length);
		limitWithheld();
	}

	@Override
	void endText(boolean binary) {
		this.text.end();
		this.out.write('"');
		color(Color.NONE);
		this.inText = false;
	}

	@Override
	void whole(Term term) {
		string(term.toString());
	}

	private void string(String content) {
		byte[] bytes = content.getBytes(StandardCharsets.UTF_8);
		openString(false);
		text(bytes, bytes.length);
		endText(true);
	}

	/** An open container, or the top level. */
	private static final class Level {

		Shape shape = Shape.TUPLE;

		long count;

		long start;

		boolean candidate;

		/** Where each pair has its opening bracket, comma and closing bracket. */
		int[] marks = new int[6];

		int markCount;

		void mark(long position) {
			if (this.markCount == this.marks.length) {
				this.marks = Arrays.copyOf(this.marks, 2 * this.markCount);
			}
			this.marks[this.markCount++] = (int) (position - this.start);
		}

	}

}
