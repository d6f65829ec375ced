package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

import io.netty.buffer.ByteBuf;
import reactor.core.publisher.Operators;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.Intake;
import io.bertgateway.rpc.internal.conversation.MemoryBudget;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.limits.GatewayLimits;

/**
 * Gathers one message at a time. Its array grows only as bytes arrive, and within the
 * budget. A message that cannot be taken is refused at once, and the rest of it is
 * dropped.
 */
final class MessageAssembler {

	private static final byte[] EMPTY = {};

	private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

	private final Intake intake;

	private final MemoryBudget.Account account;

	private final long maxSize;

	private byte[] bytes = EMPTY;

	private int size;

	private long expected;

	private boolean text;

	private boolean started;

	private boolean refused;

	MessageAssembler(Conversation conversation, GatewayLimits limits) {
		this.intake = conversation.intake();
		this.account = conversation.account();
		this.maxSize = Math.min(limits.message().maxMessageSize(), MAX_ARRAY / 4 * 3L);
	}

	void start(boolean text) {
		this.text = text;
		this.started = true;
		this.refused = false;
		this.expected = 0;
	}

	boolean isStarted() {
		return this.started;
	}

	/** Notes that so many more bytes are declared. */
	void expect(long length) {
		this.expected = Operators.addCap(this.expected, length);
		if (this.expected > (this.text ? (this.maxSize + 2) / 3 * 4 + 2 : this.maxSize)) {
			refuse(Errors.tooLarge("The message", this.maxSize));
		}
	}

	/**
	 * Takes bytes that were declared.
	 * @param mask the four bytes that a WebSocket frame's next bytes are masked with, or
	 * zero
	 * @param last whether nothing more will be declared
	 */
	void append(ByteBuf source, int length, int mask, boolean last) {
		if (this.refused || !makeRoom(length, last)) {
			source.skipBytes(length);
			return;
		}
		source.readBytes(this.bytes, this.size, length);
		if (mask != 0) {
			for (int i = 0; i < length; i++) {
				this.bytes[this.size + i] ^= (byte) (mask >> (24 - 8 * (i & 3)));
			}
		}
		this.size += length;
	}

	private boolean makeRoom(int length, boolean last) {
		if (length <= this.bytes.length - this.size) {
			return true;
		}
		int capacity = (int) Math.min(last ? this.expected : MAX_ARRAY,
				Math.max((long) this.size + length, 2L * this.bytes.length));
		if (!this.account.tryCharge(capacity - this.bytes.length)) {
			refuse(Errors.noMemory("this request"));
			return false;
		}
		this.bytes = Arrays.copyOf(this.bytes, capacity);
		return true;
	}

	void finish() {
		this.started = false;
		if (this.refused) {
			return;
		}
		if (this.text) {
			finishBase64();
		}
		else {
			this.intake.message(this.bytes, this.size, false);
		}
		clear();
	}

	private void finishBase64() {
		int end = this.size;
		while (end > 0 && this.bytes[end - 1] >= 0 && this.bytes[end - 1] <= ' ') {
			end--;
		}
		ByteBuffer decoded;
		try {
			decoded = Base64.getDecoder().decode(ByteBuffer.wrap(this.bytes, 0, end));
		}
		catch (IllegalArgumentException ex) {
			refuse(BertError.protocol(2, "A text frame must hold a term in base64"));
			return;
		}
		this.intake.message(decoded.array(), decoded.remaining(), true);
	}

	/** Answers the message with an error, unless it has had one. */
	void refuse(BertError error) {
		if (!this.refused) {
			this.refused = true;
			clear();
			this.intake.refuse(error, this.text);
		}
	}

	private void clear() {
		this.account.release(this.bytes.length);
		this.bytes = EMPTY;
		this.size = 0;
	}

}
