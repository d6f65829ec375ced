package io.bertgateway.rpc.internal.protocol;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;

/** Reads the first fields of a message whose rest is missing or cannot be read. */
final class HeadReader {

	private static final int VERSION = 131;

	private static final int VERSION_2 = 132;

	private static final int SMALL_TUPLE = 104;

	private final BertReader reader;

	private final byte[] bytes;

	private int position;

	private int arity;

	HeadReader(BertReader reader, byte[] head, int length) {
		this.reader = reader;
		this.bytes = Arrays.copyOf(head, length);
		int version = (length > 0) ? head[0] & 0xFF : 0;
		this.position = (version == VERSION || version == VERSION_2) ? 1 : length;
	}

	/** Enters a tuple and returns its first element, or null if none comes next. */
	@Nullable Term tag() {
		if (this.bytes.length - this.position < 2 || this.bytes[this.position] != SMALL_TUPLE) {
			return null;
		}
		this.arity = this.bytes[this.position + 1] & 0xFF;
		this.position += 2;
		return (this.arity > 0) ? scalar() : null;
	}

	/** Returns the size of the tuple that was entered last. */
	int arity() {
		return this.arity;
	}

	/** Returns the next term, or null if it is not all there. */
	@Nullable Term scalar() {
		// The byte before it has been read, and can stand in for the version.
		int start = this.position - 1;
		this.bytes[start] = (byte) VERSION;
		try {
			BertReader.FirstTerm first = this.reader.readFirst(this.bytes, start, this.bytes.length - start);
			this.position = first.end();
			return first.term();
		}
		catch (TermException ex) {
			return null;
		}
	}

}
