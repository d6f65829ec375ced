package io.bertgateway.rpc.node.internal;

/** What a node says, in the handshake, that it can do. */
final class Flags {

	/**
	 * What OTP 25 requires: extended references, pids and ports, fun and export tags, bit
	 * strings, new floats, UTF-8 atoms, maps, big creations, this handshake, and their
	 * digest.
	 */
	private static final long MANDATORY_25 = 0x0507_0F94L;

	static final long WIDE_PIDS = 1L << 34;

	/** What OTP 26 adds: the new link protocol, and wide pids and references. */
	private static final long MANDATORY_26 = 1L << 25 | WIDE_PIDS;

	private static final long MONITORS = 1L << 3 | 1L << 5;

	private static final long EXIT_PAYLOAD = 1L << 22;

	private static final long SPAWN = 1L << 32;

	/** The node has no name yet, and asks for one. */
	static final long NAME_ME = 1L << 33;

	/** Came with OTP 28, which is all that we use it for. */
	static final long ALTERNATE_ACTIONS = 1L << 37;

	static final long NATIVE_RECORDS = 1L << 38;

	/** What a call needs of the other node. */
	static final long REQUIRED = SPAWN | EXIT_PAYLOAD;

	/**
	 * Without the flag "published" the node is hidden. Nor are there atom caches or
	 * fragments.
	 */
	static final long OURS = MANDATORY_25 | MANDATORY_26 | MONITORS | REQUIRED | NATIVE_RECORDS;

	private Flags() {
	}

}
