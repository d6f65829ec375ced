package io.bertgateway.core;

import java.util.EnumSet;

import org.jspecify.annotations.Nullable;

/**
 * The tags of the external term format, under the names of its specification.
 */
public enum Tag {

	SMALL_INTEGER(Tags.SMALL_INTEGER, TermKind.INTEGER), INTEGER(Tags.INTEGER, TermKind.INTEGER),
	SMALL_BIG(Tags.SMALL_BIG, TermKind.INTEGER), LARGE_BIG(Tags.LARGE_BIG, TermKind.INTEGER),

	NEW_FLOAT(Tags.NEW_FLOAT, TermKind.FLOAT), FLOAT(Tags.FLOAT, TermKind.FLOAT),

	ATOM(Tags.ATOM, TermKind.ATOM), SMALL_ATOM(Tags.SMALL_ATOM, TermKind.ATOM),
	ATOM_UTF8(Tags.ATOM_UTF8, TermKind.ATOM), SMALL_ATOM_UTF8(Tags.SMALL_ATOM_UTF8, TermKind.ATOM),

	SMALL_TUPLE(Tags.SMALL_TUPLE, TermKind.TUPLE), LARGE_TUPLE(Tags.LARGE_TUPLE, TermKind.TUPLE),

	NIL(Tags.NIL, TermKind.LIST), STRING(Tags.STRING, TermKind.LIST), LIST(Tags.LIST, TermKind.LIST),

	BINARY(Tags.BINARY, TermKind.BINARY), BIT_BINARY(Tags.BIT_BINARY, TermKind.BIT_STRING),

	MAP(Tags.MAP, TermKind.MAP), RECORD(Tags.RECORD, TermKind.RECORD),

	NEW_PID(Tags.NEW_PID, TermKind.PID), PID(Tags.PID, TermKind.PID),

	NEW_PORT(Tags.NEW_PORT, TermKind.PORT), V4_PORT(Tags.V4_PORT, TermKind.PORT), PORT(Tags.PORT, TermKind.PORT),

	NEWER_REFERENCE(Tags.NEWER_REFERENCE, TermKind.REFERENCE), NEW_REFERENCE(Tags.NEW_REFERENCE, TermKind.REFERENCE),
	REFERENCE(Tags.REFERENCE, TermKind.REFERENCE),

	EXPORT(Tags.EXPORT, TermKind.EXPORT), NEW_FUN(Tags.NEW_FUN, TermKind.FUN),

	/** Wraps the whole term of a message. */
	COMPRESSED(Tags.COMPRESSED, null),

	/** What 113 means in version 2 of github/bert. */
	V2_UTF8_STRING(Tags.V2_UTF8_STRING, TermKind.BINARY),

	/** What 112 means in version 2 of github/bert. */
	V2_ENCODED_STRING(Tags.V2_ENCODED_STRING, TermKind.BINARY);

	private static final @Nullable Tag[] BY_CODE = new Tag[256];

	static {
		EnumSet.range(SMALL_INTEGER, COMPRESSED).forEach((tag) -> BY_CODE[tag.code] = tag);
	}

	private final int code;

	final @Nullable TermKind kind;

	Tag(int code, @Nullable TermKind kind) {
		this.code = code;
		this.kind = kind;
	}

	/** Returns the tag that a byte is in a message of version 1 or 2, or null if none. */
	public static @Nullable Tag of(int code, boolean version2) {
		if (version2 && (code == Tags.V2_UTF8_STRING || code == Tags.V2_ENCODED_STRING)) {
			return (code == Tags.V2_UTF8_STRING) ? V2_UTF8_STRING : V2_ENCODED_STRING;
		}
		return (code >= 0 && code < BY_CODE.length) ? BY_CODE[code] : null;
	}

	/** Returns the byte on the wire. */
	public int code() {
		return this.code;
	}

}
