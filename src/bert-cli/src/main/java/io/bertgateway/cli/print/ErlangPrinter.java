package io.bertgateway.cli.print;

import java.util.Arrays;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.Output;
import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.internal.Literals;

/**
 * Prints Erlang text in ppbert's layout: a container keeps to one line if it has few
 * elements and none of them is a container. That is known only at its end, so a short
 * container is written on one line first, and broken up if a container turns up in it.
 * Only the innermost container can be in that state.
 */
final class ErlangPrinter extends StreamingPrinter {

	/** A line that is not decided by this length is broken, which bounds the memory. */
	private static final int MAX_UNDECIDED = 8 << 20;

	private static final byte[] ARROW = { ' ', '=', '>', ' ' };

	private static final byte[] EQUALS = { ' ', '=', ' ' };

	private final ErlangText text;

	private final int indent;

	private final int perLine;

	private final boolean fullStop;

	private Shape[] shapes = new Shape[16];

	private long[] counts = new long[16];

	private int depth;

	/** Whether the innermost container is on one line so far. */
	private boolean oneLine;

	private long lineStart;

	/** Where that line would be broken, from its start: before each element or pair. */
	private int[] breaks = new int[16];

	private int breakCount;

	private boolean atTail;

	ErlangPrinter(Output out, boolean colored, int indent, int perLine, boolean fullStop) {
		super(out, colored);
		this.text = new ErlangText(out);
		this.indent = indent;
		this.perLine = perLine;
		this.fullStop = fullStop;
	}

	@Override
	String spell(AtomTerm atom) {
		return atom.toString();
	}

	@Override
	boolean wantsWhole() {
		return false;
	}

	@Override
	void begin() {
		this.depth = 0;
		this.oneLine = false;
		this.atTail = false;
	}

	@Override
	void finish() {
		if (this.fullStop) {
			this.out.write('.');
		}
		this.out.write('\n');
	}

	@Override
	void abandon() {
		this.out.release();
		color(Color.NONE);
		this.out.write('\n');
	}

	private void beforeValue() {
		if (this.depth == 0) {
			return;
		}
		long index = this.counts[this.depth]++;
		Shape shape = this.shapes[this.depth];
		if ((shape == Shape.MAP || shape == Shape.RECORD) && (index & 1) == 1) {
			this.out.write((shape == Shape.MAP) ? ARROW : EQUALS);
			return;
		}
		if (index > 0) {
			if (this.atTail) {
				this.out.write(' ');
			}
			this.out.write(this.atTail ? '|' : ',');
			this.out.write(' ');
			this.atTail = false;
		}
		if (this.oneLine && (this.breakCount == this.perLine || isTooLong())) {
			breakLine();
		}
		if (!this.oneLine) {
			this.out.newLine(this.depth * this.indent);
			return;
		}
		if (this.breakCount == this.breaks.length) {
			this.breaks = Arrays.copyOf(this.breaks, 2 * this.breakCount);
		}
		this.breaks[this.breakCount++] = (int) (this.out.position() - this.lineStart);
	}

	private boolean isTooLong() {
		return this.out.position() - this.lineStart > MAX_UNDECIDED;
	}

	private void breakLine() {
		if (!this.oneLine) {
			return;
		}
		this.oneLine = false;
		byte[] line = this.out.cut(this.lineStart);
		this.out.release();
		for (int i = 0; i < this.breakCount; i++) {
			int end = (i + 1 < this.breakCount) ? this.breaks[i + 1] : line.length;
			this.out.newLine(this.depth * this.indent);
			this.out.write(line, this.breaks[i], end - this.breaks[i]);
		}
	}

	@Override
	void start(Shape shape, long size) {
		// The empty list is the one container that counts as a basic term.
		boolean basic = shape == Shape.LIST && size == 0;
		if (!basic) {
			breakLine();
		}
		beforeValue();
		if (shape == Shape.MAP) {
			this.out.write('#');
		}
		open(shape, size);
	}

	private void open(Shape shape, long size) {
		if (++this.depth == this.shapes.length) {
			this.shapes = Arrays.copyOf(this.shapes, 2 * this.depth);
			this.counts = Arrays.copyOf(this.counts, 2 * this.depth);
		}
		this.shapes[this.depth] = shape;
		this.counts[this.depth] = 0;
		this.out.write((shape == Shape.LIST) ? '[' : '{');
		if (size > 0 && size <= this.perLine) {
			this.oneLine = true;
			this.breakCount = 0;
			this.lineStart = this.out.position();
			this.out.hold(this.lineStart);
		}
	}

	@Override
	void tail() {
		this.atTail = true;
	}

	@Override
	void end() {
		if (this.counts[this.depth] > 0) {
			if (!this.oneLine) {
				this.out.newLine((this.depth - 1) * this.indent);
			}
			this.oneLine = false;
			this.out.release();
		}
		this.out.write((this.shapes[this.depth--] == Shape.LIST) ? ']' : '}');
	}

	@Override
	void integer(long value) {
		beforeValue();
		color(Color.NUMBER);
		this.out.decimal(value);
		color(Color.NONE);
	}

	@Override
	void bigInteger(IntegerTerm value) {
		number(value.toString());
	}

	@Override
	void floating(double value) {
		number(Floats.text(value));
	}

	private void number(String text) {
		beforeValue();
		color(Color.NUMBER);
		this.out.text(text);
		color(Color.NONE);
	}

	@Override
	void atom(AtomTerm atom) {
		beforeValue();
		color(Color.ATOM);
		writeAtom(atom);
		color(Color.NONE);
	}

	@Override
	void startText(boolean binary) {
		beforeValue();
		color(Color.TEXT);
		if (binary) {
			this.out.write('<');
			this.out.write('<');
		}
		this.text.start(binary);
	}

	@Override
	void text(byte[] bytes, int length) {
		this.text.write(bytes, length);
		if (this.oneLine && isTooLong()) {
			breakLine();
		}
	}

	@Override
	void endText(boolean binary) {
		this.text.end();
		if (binary) {
			this.out.write('>');
			this.out.write('>');
		}
		color(Color.NONE);
	}

	@Override
	void whole(Term term) {
		if (term instanceof BitStringTerm || term instanceof ExportTerm) {
			beforeValue();
			this.out.text(term.toString());
			return;
		}
		breakLine();
		beforeValue();
		if (term instanceof RecordTerm record) {
			record(record);
			return;
		}
		// Erlang has no literal for these, so their name is a comment on their bytes.
		this.out.text("% " + term.toString(200));
		this.out.newLine(this.depth * this.indent);
		this.out.text(externalCall(term));
	}

	static String externalCall(Term term) {
		return "binary_to_term(" + Codec.literal(Codec.exactWriter().write(term)) + ")";
	}

	private void record(RecordTerm record) {
		MapTerm fields = record.fields();
		boolean exported = record.flags() == 1;
		this.out.text("#" + record.module() + ":" + record.name());
		open(Shape.RECORD, exported ? fields.size() : 0);
		if (!exported) {
			this.out.text(Literals.NOT_EXPORTED);
			if (fields.isEmpty()) {
				this.out.newLine((this.depth - 1) * this.indent);
			}
		}
		for (int i = 0; i < fields.size(); i++) {
			walk(fields.keyAt(i));
			walk(fields.valueAt(i));
		}
		end();
	}

}
