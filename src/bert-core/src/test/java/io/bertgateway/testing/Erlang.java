package io.bertgateway.testing;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermParser;

/** Short ways to write terms and bytes in tests. */
public final class Erlang {

	private Erlang() {
	}

	/** Returns the term of an Erlang literal. */
	public static Term erl(String text) {
		return TermParser.withLimits(Limits.NONE).parse(text);
	}

	/** Returns bytes from their unsigned values or characters. */
	public static byte[] bytes(int... values) {
		byte[] bytes = new byte[values.length];
		for (int i = 0; i < values.length; i++) {
			bytes[i] = (byte) values[i];
		}
		return bytes;
	}

}
