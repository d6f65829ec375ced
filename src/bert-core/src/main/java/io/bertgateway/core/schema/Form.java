package io.bertgateway.core.schema;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.Position;
import io.bertgateway.core.text.internal.Source;

/**
 * What stands before a full stop in a schema, without its comments.
 *
 * @param text the form without the full stop
 * @param file the header that it is from, or null if the schema is no file
 * @param included whether that header is not the schema itself
 * @param start where it starts there
 */
record Form(String text, @Nullable Path file, boolean included, Position start) {

	/** Splits a text at its full stops. The last form may lack one. */
	static List<Form> split(String text, @Nullable Path file, boolean included) {
		Source source = new Form(text, file, included, new Position(1, 1)).source();
		List<Form> forms = new ArrayList<>();
		int counted = 0;
		int line = 1;
		while (source.next() != Source.END) {
			int start = source.mark();
			line += (int) text.substring(counted, start).chars().filter((character) -> character == '\n').count();
			counted = start;
			Position position = new Position(line, text.codePointCount(text.lastIndexOf('\n', start) + 1, start) + 1);
			forms.add(new Form(upToFullStop(source), file, included, position));
		}
		return forms;
	}

	private static String upToFullStop(Source source) {
		StringBuilder text = new StringBuilder();
		while (true) {
			text.append(Tokens.gap(source));
			String token = Tokens.next(source);
			int after = source.peek();
			if (token.isEmpty()
					|| (token.equals(".") && (after == Source.END || after == '%' || Source.isSpace(after)))) {
				return text.toString();
			}
			text.append(token);
		}
	}

	Form with(String text) {
		return new Form(text, this.file, this.included, this.start);
	}

	/** Returns the text as a source whose errors give the place in the file. */
	Source source() {
		return new Source(this.text,
				(reason, line, column) -> new TermSyntaxException(this.included ? reason + " in " + this.file : reason,
						this.start.line() + line - 1, (line == 1) ? this.start.column() + column - 1 : column));
	}

}
