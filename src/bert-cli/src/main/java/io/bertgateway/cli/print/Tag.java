package io.bertgateway.cli.print;

import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermToken;

/** The tags of the external term format, by the names in Erlang's documentation. */
public final class Tag {

	public static final int STRING = 107;

	/** In version 2, a string that names its encoding; in version 1, a fun. */
	static final int ENCODED_STRING = 112;

	private Tag() {
	}

	/** Returns the name of the tag that the cursor stands on. */
	public static String nameAt(TermCursor cursor) {
		boolean text = cursor.token() == TermToken.BINARY;
		return switch (cursor.tag()) {
			case 67 -> "RECORD_EXT";
			case 70 -> "NEW_FLOAT_EXT";
			case 77 -> "BIT_BINARY_EXT";
			case 88 -> "NEW_PID_EXT";
			case 89 -> "NEW_PORT_EXT";
			case 90 -> "NEWER_REFERENCE_EXT";
			case 97 -> "SMALL_INTEGER_EXT";
			case 98 -> "INTEGER_EXT";
			case 99 -> "FLOAT_EXT";
			case 100 -> "ATOM_EXT";
			case 101 -> "REFERENCE_EXT";
			case 102 -> "PORT_EXT";
			case 103 -> "PID_EXT";
			case 104 -> "SMALL_TUPLE_EXT";
			case 105 -> "LARGE_TUPLE_EXT";
			case 106 -> "NIL_EXT";
			case STRING -> "STRING_EXT";
			case 108 -> "LIST_EXT";
			case 109 -> "BINARY_EXT";
			case 110 -> "SMALL_BIG_EXT";
			case 111 -> "LARGE_BIG_EXT";
			case ENCODED_STRING -> text ? "V2_ENCODED_STRING" : "NEW_FUN_EXT";
			case 113 -> text ? "V2_UTF8_STRING" : "EXPORT_EXT";
			case 114 -> "NEW_REFERENCE_EXT";
			case 115 -> "SMALL_ATOM_EXT";
			case 116 -> "MAP_EXT";
			case 118 -> "ATOM_UTF8_EXT";
			case 119 -> "SMALL_ATOM_UTF8_EXT";
			case 120 -> "V4_PORT_EXT";
			default -> "UNKNOWN";
		};
	}

}
