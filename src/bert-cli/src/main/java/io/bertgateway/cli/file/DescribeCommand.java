package io.bertgateway.cli.file;

import java.util.Objects;
import java.util.concurrent.Callable;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Tag;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermToken;
import io.bertgateway.core.file.TermFileReader;

/** {@code bert describe}. */
@Command(name = "describe", description = "List the tags of each term with their byte offsets.",
		footer = { "  bert describe reply.bert", "  echo '<<131,104,2,97,1,106>>' | bert describe" })
public final class DescribeCommand implements Callable<Integer> {

	private static final int EXCERPT_SIZE = 40;

	private static final int MAX_INDENTATION = 40;

	private final Terminal terminal;

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	public DescribeCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		return this.input.forEach(this.terminal, (name, reader) -> {
			this.terminal.out().line(Terminal.harmless(name) + ": " + Format.valueOf(reader.format().name()));
			this.terminal.out().line("  offset  tag");
			InputOptions.visitAll(reader, (cursor) -> describe(reader, cursor));
		});
	}

	private void describe(TermFileReader reader, TermCursor cursor) {
		row(reader.termOffset(), cursor.isVersion2() ? 132 : 131, 0, "VERSION");
		if (cursor.isCompressed()) {
			row(reader.termOffset() + 1, 80, 0, "COMPRESSED (the offsets below count as if it were not)");
		}
		token(reader, cursor);
		while (cursor.depth() > 0) {
			cursor.next();
			token(reader, cursor);
		}
	}

	private void token(TermFileReader reader, TermCursor cursor) {
		TermToken token = Objects.requireNonNull(cursor.token());
		long offset = reader.cursorOffset();
		int tag = cursor.tag();
		if (!token.isEnd() && token != TermToken.LIST_TAIL) {
			int depth = cursor.depth() - (token.isStart() ? 1 : 0);
			row(offset, tag, depth,
					(String.valueOf(Tag.of(cursor.tag(), cursor.isVersion2())) + " " + detail(cursor, token)).strip());
		}
	}

	private String detail(TermCursor cursor, TermToken token) {
		long size = cursor.size();
		if (token == TermToken.BINARY || token == TermToken.BIT_STRING) {
			byte[] head = new byte[EXCERPT_SIZE];
			int length = 0;
			for (int count = 0; count >= 0 && length < head.length; length += Math.max(count, 0)) {
				count = cursor.read(head, length, head.length - length);
			}
			return "(" + size + ") " + this.syntax.show(Term.bitString(head, Math.min(8L * length, cursor.bitLength())),
					10 * EXCERPT_SIZE) + ((length < size) ? "..." : "");
		}
		if (!token.isStart()) {
			return this.syntax.show(cursor.term(), 2 * EXCERPT_SIZE);
		}
		if (cursor.tag() == Tag.STRING.code()) {
			return "(" + size + ") " + this.syntax.show(cursor.term(), EXCERPT_SIZE);
		}
		return (token == TermToken.START_LIST && size == 0) ? "" : "(" + size + ")";
	}

	private void row(long offset, int tag, int depth, String text) {
		this.terminal.out()
			.line(padded(offset, 8) + padded(tag, 5) + "  " + "  ".repeat(Math.min(depth, MAX_INDENTATION)) + text);
	}

	private static String padded(long number, int width) {
		String digits = Long.toString(number);
		return " ".repeat(Math.max(width - digits.length(), 0)) + digits;
	}

}
