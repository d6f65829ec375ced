package io.bertgateway.cli.print;

import io.bertgateway.cli.io.Output;
import io.bertgateway.core.Term;

/**
 * Prints Elixir text in the layout of iex: a container keeps to one line if it fits. It
 * needs whole terms, as a keyword list or a struct shows only at its end.
 */
final class ElixirPrinter implements Printer {

	private static final int WIDTH = 80;

	private final Output out;

	private final boolean colored;

	private final int indent;

	private int column;

	ElixirPrinter(Output out, boolean colored, int indent) {
		this.out = out;
		this.colored = colored;
		this.indent = indent;
	}

	/** Returns one line of at most so many characters, for a message. */
	static String excerpt(Term term, int maxLength) {
		StringBuilder line = new StringBuilder();
		flatten(ElixirDocs.of(term), line, maxLength);
		return (line.length() > maxLength) ? line.substring(0, maxLength - 3) + "..." : line.toString();
	}

	/**
	 * Spells on one line until that is too long, and tells whether it has only literals.
	 */
	private static boolean flatten(Doc doc, StringBuilder line, int maxLength) {
		boolean literal = true;
		if (doc instanceof Doc.Text text) {
			line.append(text.text(), 0, Math.min(text.text().length(), Math.max(maxLength + 1, 0)));
		}
		else if (doc instanceof Doc.Opaque opaque) {
			line.append(opaque.name());
			literal = false;
		}
		else if (doc instanceof Doc.Pair pair) {
			literal = flatten(pair.left(), line, maxLength);
			literal &= flatten(pair.right(), line.append(pair.symbol()), maxLength);
		}
		else if (doc instanceof Doc.Group group) {
			line.append(group.open());
			for (int i = 0; i < group.size() && line.length() <= maxLength; i++) {
				literal &= flatten(group.item().apply(i), line.append((i > 0) ? ", " : ""), maxLength);
			}
			line.append(group.close());
		}
		return literal;
	}

	@Override
	public void print(Term term) {
		write(ElixirDocs.of(term), 0, false);
		newLine(0);
	}

	private boolean fits(Doc doc, int reserve) {
		StringBuilder line = new StringBuilder();
		int room = WIDTH - this.column - reserve;
		return flatten(doc, line, room) && line.length() <= room;
	}

	private void write(Doc doc, int depth, boolean flat) {
		if (doc instanceof Doc.Text text) {
			this.out.text(this.colored ? text.color().code() + text.text() + Color.NONE.code() : text.text());
			this.column += text.text().length();
		}
		else if (doc instanceof Doc.Opaque opaque) {
			write("# " + opaque.name());
			newLine(depth);
			write(opaque.call());
		}
		else if (doc instanceof Doc.Pair pair) {
			write(pair.left(), depth, flat);
			write(pair.symbol());
			write(pair.right(), depth, flat);
		}
		else if (doc instanceof Doc.Group group) {
			writeGroup(group, depth, flat || group.size() == 0 || fits(group, 1));
		}
	}

	private void writeGroup(Doc.Group group, int depth, boolean flat) {
		write(group.open());
		for (int i = 0; i < group.size(); i++) {
			Doc item = group.item().apply(i);
			write((i > 0) ? "," : "");
			if (flat || (i > 0 && group.packed() && fits(item, 2))) {
				write((i > 0) ? " " : "");
			}
			else {
				newLine(depth + 1);
			}
			write(item, depth + 1, flat);
		}
		if (!flat) {
			newLine(depth);
		}
		write(group.close());
	}

	private void write(String text) {
		this.out.text(text);
		this.column += text.length();
	}

	private void newLine(int depth) {
		this.column = depth * this.indent;
		this.out.newLine(this.column);
	}

}
