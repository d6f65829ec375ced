package io.bertgateway.cli.print;

import io.bertgateway.cli.io.Output;

/**
 * Writes the inside of a JSON string from pieces of bytes. Well-formed UTF-8 is passed
 * on, and any other byte is taken for Latin-1.
 */
final class JsonText {

	private final Output out;

	/** The start of a UTF-8 sequence, which may go on in the next piece. */
	private final byte[] pending = new byte[4];

	private int count;

	JsonText(Output out) {
		this.out = out;
	}

	void write(byte[] bytes, int length) {
		int i = 0;
		while (i < length) {
			int start = i;
			while (this.count == 0 && i < length && isPlain(bytes[i])) {
				i++;
			}
			this.out.write(bytes, start, i - start);
			if (i < length) {
				write(Byte.toUnsignedInt(bytes[i++]));
			}
		}
	}

	private static boolean isPlain(int value) {
		return value >= ' ' && value < 0x7F && value != '"' && value != '\\';
	}

	private void write(int value) {
		if (this.count > 0 && continues(value)) {
			this.pending[this.count++] = (byte) value;
			int lead = Byte.toUnsignedInt(this.pending[0]);
			if (this.count == ((lead < 0xE0) ? 2 : (lead < 0xF0) ? 3 : 4)) {
				if (lead == 0xC2 && value < 0xA0) {
					// Some terminals obey these control characters.
					escape(value);
				}
				else {
					this.out.write(this.pending, 0, this.count);
				}
				this.count = 0;
			}
			return;
		}
		end();
		if (value >= 0xC2 && value <= 0xF4) {
			this.pending[this.count++] = (byte) value;
		}
		else if (isPlain(value)) {
			this.out.write(value);
		}
		else {
			escape(value);
		}
	}

	/** The second byte rules out overlong forms, surrogates and what is past Unicode. */
	private boolean continues(int value) {
		int lead = (this.count == 1) ? Byte.toUnsignedInt(this.pending[0]) : 0;
		int least = (lead == 0xE0) ? 0xA0 : (lead == 0xF0) ? 0x90 : 0x80;
		int greatest = (lead == 0xED) ? 0x9F : (lead == 0xF4) ? 0x8F : 0xBF;
		return value >= least && value <= greatest;
	}

	private void escape(int value) {
		this.out.write('\\');
		if (value == '"' || value == '\\') {
			this.out.write(value);
		}
		else {
			this.out.text("u00");
			this.out.hex(value);
		}
	}

	void end() {
		for (int i = 0; i < this.count; i++) {
			escape(Byte.toUnsignedInt(this.pending[i]));
		}
		this.count = 0;
	}

}
