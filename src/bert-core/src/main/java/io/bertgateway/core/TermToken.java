package io.bertgateway.core;

/**
 * What a {@link TermCursor} stands on.
 */
public enum TermToken {

	INTEGER, FLOAT, ATOM,

	/** A binary, or a string of version 2. Its bytes are read only on request. */
	BINARY,

	/** A bit string that does not make whole bytes. */
	BIT_STRING,

	/** A pid, port, reference, fun or native record: see {@link TermCursor#term()}. */
	OTHER,

	START_TUPLE, END_TUPLE,

	/** The start of any list, also of the empty one and of one under tag 107. */
	START_LIST,

	/** The bar of an improper list. One term follows, and then the list ends. */
	LIST_TAIL,

	END_LIST,

	/** The start of a map, whose keys and values follow in turn. */
	START_MAP,

	END_MAP;

	public boolean isStart() {
		return this == START_TUPLE || this == START_LIST || this == START_MAP;
	}

	public boolean isEnd() {
		return this == END_TUPLE || this == END_LIST || this == END_MAP;
	}

}
