package io.bertgateway.core.text.internal;

/**
 * A place in a text.
 *
 * @param line the line, counted from 1
 * @param column the column, counted in characters from 1
 */
public record Position(int line, int column) {

	public static Position of(String text, int offset) {
		int line = 1;
		int lineStart = 0;
		for (int i = 0; i < offset; i++) {
			if (text.charAt(i) == '\n') {
				line++;
				lineStart = i + 1;
			}
		}
		return new Position(line, text.codePointCount(lineStart, offset) + 1);
	}

}
