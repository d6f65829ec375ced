package io.bertgateway.core;

/**
 * The bytes that start a message or a term, for the codec's switches.
 */
final class Tags {

	static final int VERSION = 131;

	static final int VERSION_2 = 132;

	static final int RECORD = 67;

	static final int NEW_FLOAT = 70;

	static final int BIT_BINARY = 77;

	static final int COMPRESSED = 80;

	static final int NEW_PID = 88;

	static final int NEW_PORT = 89;

	static final int NEWER_REFERENCE = 90;

	static final int SMALL_INTEGER = 97;

	static final int INTEGER = 98;

	static final int FLOAT = 99;

	static final int ATOM = 100;

	static final int REFERENCE = 101;

	static final int PORT = 102;

	static final int PID = 103;

	static final int SMALL_TUPLE = 104;

	static final int LARGE_TUPLE = 105;

	static final int NIL = 106;

	static final int STRING = 107;

	static final int LIST = 108;

	static final int BINARY = 109;

	static final int SMALL_BIG = 110;

	static final int LARGE_BIG = 111;

	static final int NEW_FUN = 112;

	static final int EXPORT = 113;

	static final int NEW_REFERENCE = 114;

	static final int SMALL_ATOM = 115;

	static final int MAP = 116;

	static final int ATOM_UTF8 = 118;

	static final int SMALL_ATOM_UTF8 = 119;

	static final int V4_PORT = 120;

	static final int V2_ENCODED_STRING = 112;

	static final int V2_UTF8_STRING = 113;

	private Tags() {
	}

	/** Tells whether a message's first byte is that of version 2, or else version 1. */
	static boolean isVersion2(int first, long offset) {
		if (first == VERSION || first == VERSION_2) {
			return first == VERSION_2;
		}
		String hint = (first == 133 || first == 134) ? " (Mochilo, version " + (first - 130) + " of github/bert)" : "";
		throw new MalformedTermException("A term starts with the byte 131, not " + first + hint, offset);
	}

	/** Returns how many bytes give an atom's length, or 0 if the tag is not an atom's. */
	static int atomLengthSize(int tag) {
		return switch (tag) {
			case SMALL_ATOM, SMALL_ATOM_UTF8 -> 1;
			case ATOM, ATOM_UTF8 -> 2;
			default -> 0;
		};
	}

	/** Like {@link #atomLengthSize}, where only an atom may stand. */
	static int nameLengthSize(int tag, long offset) {
		int size = atomLengthSize(tag);
		if (size == 0) {
			throw new MalformedTermException("A name has tag " + tag + ", which is not an atom's", offset);
		}
		return size;
	}

	static int atomLength(byte[] bytes, int at, int lengthSize) {
		return (lengthSize == 1) ? bytes[at] & 0xFF : Bytes.u16(bytes, at);
	}

	static boolean isUtf8Atom(int tag) {
		return tag == SMALL_ATOM_UTF8 || tag == ATOM_UTF8;
	}

	static MalformedTermException unreadable(int tag, long offset) {
		String problem = switch (tag) {
			case 68 -> "(DIST_HEADER) belongs to Erlang distribution";
			case 69 -> "(DIST_FRAG_HEADER) belongs to Erlang distribution";
			case 82 -> "(ATOM_CACHE_REF) belongs to Erlang distribution";
			case 117 -> "(FUN) is a form of fun that Erlang has not read since OTP 23";
			case 121 -> "(LOCAL) can be read only by the Erlang runtime that wrote it";
			case COMPRESSED -> "(COMPRESSED) is allowed only at the start of a message";
			default -> "is unknown";
		};
		return new MalformedTermException("Tag " + tag + " " + problem, offset);
	}

}
