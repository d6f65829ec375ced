package io.bertgateway.cli.print;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.Output;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.Term;

/**
 * Writes the inside of an Erlang string from pieces of bytes. A binary is shown as UTF-8
 * for as long as its pieces are that, and from there on byte by byte.
 */
final class ErlangText {

	private final Output out;

	private boolean mayBeUtf8;

	/** Whether the open string has characters that need {@code /utf8} after it. */
	private boolean utf8;

	ErlangText(Output out) {
		this.out = out;
	}

	void start(boolean binary) {
		this.mayBeUtf8 = binary;
		this.utf8 = false;
		this.out.write('"');
	}

	void write(byte[] bytes, int length) {
		int plain = 0;
		for (int i = 0; i < length; i++) {
			byte value = bytes[i];
			if (value < ' ' || value == 0x7F || value == '"' || value == '\\') {
				this.out.write(bytes, plain, i - plain);
				if (value < 0 && this.mayBeUtf8 && writeUtf8(Term.binary(bytes, i, length - i).textOrNull())) {
					return;
				}
				escape(value);
				plain = i + 1;
			}
		}
		this.out.write(bytes, plain, length - plain);
	}

	private boolean writeUtf8(@Nullable String text) {
		// Erlang's scanner refuses U+FFFE and U+FFFF, even as escapes.
		if (text == null || text.indexOf(0xFFFE) >= 0 || text.indexOf(0xFFFF) >= 0) {
			this.out.text(this.utf8 ? "\"/utf8, \"" : "");
			this.mayBeUtf8 = false;
			this.utf8 = false;
			return false;
		}
		this.utf8 = true;
		int plain = 0;
		int next = 0;
		while (next < text.length()) {
			int at = next;
			int character = text.codePointAt(at);
			next += Character.charCount(character);
			if (character == '"' || character == '\\' || !Terminal.isVisible(character)) {
				this.out.text(text.substring(plain, at));
				escape(character);
				plain = next;
			}
		}
		this.out.text(text.substring(plain));
		return true;
	}

	private void escape(int character) {
		this.out.write('\\');
		if (character == '"' || character == '\\') {
			this.out.write(character);
		}
		else if (character <= 0xFF) {
			this.out.write('x');
			this.out.hex(character);
		}
		else {
			this.out.text("x{" + Integer.toHexString(character) + "}");
		}
	}

	void end() {
		this.out.write('"');
		if (this.utf8) {
			this.out.text("/utf8");
		}
	}

}
