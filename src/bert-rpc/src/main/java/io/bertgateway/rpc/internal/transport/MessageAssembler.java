package io.bertgateway.rpc.internal.transport;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Operators;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Requests;
import io.bertgateway.rpc.limits.GatewayLimits;

/**
 * Gathers one message at a time. Its array grows only as bytes arrive, and within the
 * budget. A message that cannot be taken is refused as soon as its first bytes, which may
 * hold its Id, are there. The rest of it is dropped.
 */
public final class MessageAssembler {

	private static final byte[] EMPTY = {};

	private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

	private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

	/** Enough also in base64. */
	private static final int HEAD_SIZE = Requests.HEAD_SIZE / 3 * 4;

	/** A packet that only steers, such as a cancel, is no larger, and always has room. */
	private static final int TINY = 256;

	private final Conversation conversation;

	private final Lease lease;

	private final long maxSize;

	private State state = State.IDLE;

	private byte[] bytes = EMPTY;

	private int size;

	private long expected;

	private boolean text;

	private @Nullable BertError refusal;

	public MessageAssembler(Conversation conversation, GatewayLimits limits) {
		this.conversation = conversation;
		this.lease = Lease.empty(conversation.account());
		this.maxSize = Math.min(limits.message().maxMessageSize(), MAX_ARRAY / 4 * 3L);
	}

	/** Tells whether a message is small and all here, so that it needs no gathering. */
	boolean isAtHand(ByteBuf source, long length) {
		return length <= Math.min(Account.ALLOWANCE, this.maxSize) && length <= source.readableBytes();
	}

	/** Hands a binary message that is at hand to the conversation. */
	void passOn(ByteBuf source, int length, int mask) {
		byte[] whole = new byte[length];
		source.readBytes(whole);
		unmask(whole, 0, length, mask);
		this.conversation.receive(whole, length, false);
	}

	/** Begins a message, which holds a term in base64 if it is text. */
	public void start(boolean text) {
		this.text = text;
		this.state = State.GATHERING;
		this.expected = 0;
	}

	public boolean isStarted() {
		return this.state != State.IDLE;
	}

	/** Notes that so many more bytes are declared. */
	public void expect(long length) {
		this.expected = Operators.addCap(this.expected, length);
		if (this.state == State.GATHERING
				&& this.expected > (this.text ? (this.maxSize + 2) / 3 * 4 + 2 : this.maxSize)) {
			reject(Errors.tooLarge("The message", this.maxSize));
		}
	}

	/**
	 * Takes bytes that were declared.
	 * @param mask the four bytes that a WebSocket frame's next bytes are masked with, or
	 * zero
	 * @param last whether nothing more will be declared
	 */
	public void append(ByteBuf source, int length, int mask, boolean last) {
		if (this.state == State.GATHERING && !makeRoom(length, last)) {
			reject(Errors.noMemory("this request"));
		}
		int wanted = Math.min(length, this.bytes.length - this.size);
		source.readBytes(this.bytes, this.size, wanted).skipBytes(length - wanted);
		unmask(this.bytes, this.size, wanted, mask);
		this.size += wanted;
		if (this.size == HEAD_SIZE) {
			stopWaitingForHead();
		}
	}

	private static void unmask(byte[] bytes, int start, int length, int mask) {
		if (mask != 0) {
			int i = 0;
			for (; i <= length - Integer.BYTES; i += Integer.BYTES) {
				WORD.set(bytes, start + i, (int) WORD.get(bytes, start + i) ^ mask);
			}
			for (; i < length; i++) {
				bytes[start + i] ^= (byte) (mask >> (24 - 8 * (i & 3)));
			}
		}
	}

	private boolean makeRoom(int length, boolean last) {
		if (length <= this.bytes.length - this.size) {
			return true;
		}
		int capacity = (int) Math.min(last ? this.expected : MAX_ARRAY,
				Math.max((long) this.size + length, 2L * this.bytes.length));
		// A small message that is all here is gone again before the loop turns.
		boolean passing = last && length == this.expected && length <= Account.ALLOWANCE;
		if (!passing && !this.lease.tryResize(capacity)) {
			if (capacity > TINY) {
				return false;
			}
			this.lease.forceGrow(capacity - this.lease.size());
		}
		this.bytes = Arrays.copyOf(this.bytes, capacity);
		return true;
	}

	/**
	 * Hands the message to the conversation.
	 * @return false if it is text that is not UTF-8, which gets no answer
	 */
	public boolean finish() {
		stopWaitingForHead();
		boolean whole = this.state == State.GATHERING;
		this.state = State.IDLE;
		if (this.size <= Account.ALLOWANCE) {
			// Its terms need the room that it has had.
			this.lease.shrink(this.lease.size());
		}
		try {
			if (whole && !this.text) {
				this.conversation.receive(this.bytes, this.size, false);
			}
			return !whole || !this.text || finishText();
		}
		finally {
			clear();
		}
	}

	@SuppressWarnings("ByteBufferBackingArray") // The decoder wraps a new array.
	private boolean finishText() {
		int end = this.size;
		while (end > 0 && this.bytes[end - 1] >= 0 && this.bytes[end - 1] <= ' ') {
			end--;
		}
		if (end > Account.ALLOWANCE && !this.lease.tryGrow(end / 4 * 3L)) {
			report(Errors.noMemory("this request"));
			return true;
		}
		ByteBuffer decoded = decodeBase64(end);
		if (decoded != null) {
			this.conversation.receive(decoded.array(), decoded.remaining(), true);
			return true;
		}
		if (!ByteBufUtil.isText(Unpooled.wrappedBuffer(this.bytes, 0, this.size), StandardCharsets.UTF_8)) {
			return false;
		}
		report(BertError.protocol(2, "A text frame must hold a term in base64"));
		return true;
	}

	private @Nullable ByteBuffer decodeBase64(int length) {
		try {
			return Base64.getDecoder().decode(ByteBuffer.wrap(this.bytes, 0, length));
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	private void reject(BertError error) {
		this.refusal = error;
		this.state = State.AWAITING_HEAD;
		this.bytes = Arrays.copyOf(this.bytes, HEAD_SIZE);
		this.size = Math.min(this.size, HEAD_SIZE);
		this.lease.shrink(this.lease.size());
		if (this.size == HEAD_SIZE) {
			stopWaitingForHead();
		}
	}

	/** Tells whether a refusal waits for the first bytes of its message. */
	public boolean isWaitingForHead() {
		return this.state == State.AWAITING_HEAD;
	}

	/** Has such a refusal answered with as much as is known. */
	public void stopWaitingForHead() {
		if (isWaitingForHead()) {
			this.state = State.SKIPPING;
			report(Objects.requireNonNull(this.refusal));
			clear();
		}
	}

	@SuppressWarnings("ByteBufferBackingArray") // Both wrap an array from its start.
	private void report(BertError error) {
		int length = Math.min(this.size, HEAD_SIZE);
		ByteBuffer head = this.text ? decodeBase64(length / 4 * 4) : ByteBuffer.wrap(this.bytes, 0, length);
		this.conversation.refuse((head != null) ? head.array() : EMPTY, (head != null) ? head.remaining() : 0, error,
				this.text);
	}

	/** Answers a message that will not be finished, unless it has had an error. */
	public void breakOff(BertError error) {
		stopWaitingForHead();
		if (this.state == State.GATHERING) {
			this.conversation.refuse(error, this.text);
		}
		discard();
	}

	/** Drops what it has. */
	public void discard() {
		this.state = State.IDLE;
		clear();
	}

	private void clear() {
		this.lease.shrink(this.lease.size());
		this.bytes = EMPTY;
		this.size = 0;
	}

	private enum State {

		IDLE, GATHERING, AWAITING_HEAD, SKIPPING

	}

}
