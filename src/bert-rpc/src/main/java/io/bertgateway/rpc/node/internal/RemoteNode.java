package io.bertgateway.rpc.node.internal;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.Tag;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TermToken;

/** The node at the other end of a connection, as it has introduced itself. */
public record RemoteNode(AtomTerm name, int creation, long flags) {

	private static final BertReader OWN_BYTES = BertReader.builder().limits(Limits.NONE).build();

	private static final long NEGATIVE_ZERO = Double.doubleToRawLongBits(-0.0);

	boolean has(long flag) {
		return (this.flags & flag) == flag;
	}

	PidTerm init() {
		return new PidTerm(this.name, 0, 0, this.creation);
	}

	/**
	 * Checks that the node's release can read a message. One that it cannot read would
	 * end the connection, which all calls share.
	 * @throws TermMismatchException if it cannot
	 */
	public void checkReadable(byte[] message, int offset, int length) {
		if (has(Flags.NATIVE_RECORDS)) {
			return;
		}
		try (TermCursor cursor = OWN_BYTES.cursor(message, offset, length)) {
			check(cursor, cursor.next(), false);
		}
	}

	/**
	 * Before OTP 27 the two zeros were one key, and a map with both is unreadable. No
	 * flag tells OTP 27 from its elders.
	 */
	private void check(TermCursor cursor, @Nullable TermToken token, boolean inKey) {
		if (token == TermToken.OTHER && cursor.tag() == Tag.RECORD.code()) {
			throw new TermMismatchException("a native record needs a node of OTP 29 or later");
		}
		if (token == TermToken.FLOAT && inKey && !has(Flags.ALTERNATE_ACTIONS)
				&& Double.doubleToRawLongBits(cursor.doubleValue()) == NEGATIVE_ZERO) {
			throw new TermMismatchException("-0.0 in a map's key needs a node of OTP 28 or later");
		}
		if (token == TermToken.START_MAP || token == TermToken.START_LIST || token == TermToken.START_TUPLE) {
			int depth = cursor.depth();
			boolean key = token == TermToken.START_MAP;
			for (TermToken child = cursor.next(); cursor.depth() >= depth; child = cursor.next()) {
				check(cursor, child, inKey || key);
				key = token == TermToken.START_MAP && !key;
			}
		}
	}

}
