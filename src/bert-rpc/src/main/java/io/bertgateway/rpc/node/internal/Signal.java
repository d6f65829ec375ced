package io.bertgateway.rpc.node.internal;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;

/**
 * What connected nodes send each other. Its frame is a 4-byte length, the byte 112, the
 * control term and perhaps a payload; an empty frame is a tick.
 *
 * @param control a tuple that starts with the number of an operation
 * @param payload the message, exit reason or arguments
 */
public record Signal(TupleTerm control, @Nullable Term payload) {

	public static final int LINK = 1;

	public static final int SEND = 2;

	public static final int SEND_TO_NAME = 6;

	public static final int SEND_TO_NAME_TRACED = 16;

	public static final int MONITOR = 19;

	public static final int DEMONITOR = 20;

	public static final int EXIT = 24;

	public static final int MONITOR_EXIT = 28;

	public static final int SPAWN_REQUEST = 29;

	public static final int SPAWN_REQUEST_TRACED = 30;

	public static final int SPAWN_REPLY = 31;

	public static final int UNLINK = 35;

	public static final int UNLINK_ACK = 36;

	public static final int HEADER = 4;

	/** More than any control term with two node names in it. */
	public static final int CONTROL_ROOM = 8192;

	private static final int PASS_THROUGH = 112;

	private static final BertWriter WRITER = BertWriter.of(Dialect.ERLANG);

	private static final BertReader READER = BertReader.create();

	public static Signal of(int operation, Term... fields) {
		Term[] control = new Term[1 + fields.length];
		control[0] = Term.integer(operation);
		System.arraycopy(fields, 0, control, 1, fields.length);
		return new Signal(Term.tuple(control), null);
	}

	public Signal with(Term payload) {
		return new Signal(this.control, payload);
	}

	/** Returns the whole frame of a signal whose payload is our own, and small. */
	public byte[] toFrame() {
		byte[] payload = (this.payload != null) ? WRITER.write(this.payload) : new byte[0];
		byte[] start = startFrame(payload.length);
		return ByteBuffer.allocate(start.length + payload.length).put(start).put(payload).array();
	}

	/** Returns all of the frame that comes before a payload of this length. */
	public byte[] startFrame(int payloadLength) {
		byte[] control = WRITER.write(this.control);
		return ByteBuffer.allocate(HEADER + 1 + control.length)
			.putInt(1 + control.length + payloadLength)
			.put((byte) PASS_THROUGH)
			.put(control)
			.array();
	}

	/**
	 * Reads the control term of a frame without its header. The payload starts at its
	 * end.
	 */
	public static BertReader.FirstTerm readControl(byte[] frame, int length) {
		if (frame[0] != PASS_THROUGH) {
			throw new TermMismatchException("The node sent a frame of the type " + (frame[0] & 0xff));
		}
		return READER.readFirst(frame, 1, length - 1);
	}

	public static boolean is(TupleTerm control, int operation, int size) {
		return control.size() == size && control.get(0) instanceof IntegerTerm number && number.fitsLong()
				&& number.longValue() == operation;
	}

	/** A sender under {@code seq_trace} adds its token, which we need not pass on. */
	public static boolean isSpawnRequest(TupleTerm control) {
		return is(control, SPAWN_REQUEST, 6) || is(control, SPAWN_REQUEST_TRACED, 7);
	}

}
