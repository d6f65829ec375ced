package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Caller;

/** The frames of RFC 6455, after the handshake. A text frame holds a term in base64. */
final class WebSocketTransport extends ChannelTransport {

	private static final int CONTINUATION = 0;

	private static final int TEXT = 1;

	private static final int BINARY = 2;

	private static final int CLOSE = 8;

	private static final int PING = 9;

	private static final int PONG = 10;

	private static final int FINAL = 0x80;

	private static final int MASKED = 0x80;

	private static final int RESERVED = 0x70;

	private static final int MAX_SHORT = 125;

	private static final int MASK_SIZE = 4;

	private final ByteBuffer header = ByteBuffer.allocate(14);

	private final Future<?> pings;

	private @Nullable ByteBuffer control;

	private boolean inFrame;

	private long remaining;

	private int mask;

	private boolean heard = true;

	private boolean pinged;

	private @Nullable WebSocketCloseStatus closeStatus;

	WebSocketTransport(Channel channel, Conversations conversations, Caller caller, Dialect dialect,
			Duration pingInterval) {
		super(channel, conversations, caller, dialect, false);
		this.pings = channel.eventLoop()
			.scheduleWithFixedDelay(this::ping, pingInterval.toMillis(), pingInterval.toMillis(),
					TimeUnit.MILLISECONDS);
	}

	// A pong cannot be expected while it would not be read, or the ping waits behind
	// answers.
	private void ping() {
		if (this.pinged && !this.heard && isReading() && output().isEmpty()) {
			this.channel.close();
		}
		else if (!isClosing()) {
			this.pinged = isReading() && output().isEmpty();
			this.heard = false;
			frame(PING, 0);
			wake();
		}
	}

	@Override
	void parse(ByteBuf bytes) {
		this.heard = true;
		if (!this.inFrame && !(readHeader(bytes) && startFrame())) {
			return;
		}
		int length = (int) Math.min(this.remaining, bytes.readableBytes());
		boolean last = (this.header.get(0) & FINAL) != 0;
		ByteBuffer control = this.control;
		if (control != null) {
			for (int i = 0; i < length; i++) {
				control.put((byte) (bytes.readByte() ^ (this.mask >> (24 - 8 * (i & 3)))));
			}
		}
		else {
			this.message.append(bytes, length, this.mask, last);
		}
		this.mask = Integer.rotateLeft(this.mask, 8 * (length & 3));
		this.remaining -= length;
		if (this.remaining > 0) {
			return;
		}
		this.inFrame = false;
		this.header.clear();
		this.control = null;
		if (control != null) {
			control(this.header.get(0) & 0x0F, control.flip());
		}
		else if (last) {
			restartMessageTime();
			this.message.finish();
		}
	}

	private boolean readHeader(ByteBuf bytes) {
		while (this.header.position() < headerSize() && bytes.isReadable()) {
			int length = Math.min(headerSize() - this.header.position(), bytes.readableBytes());
			bytes.readBytes(this.header.array(), this.header.position(), length);
			this.header.position(this.header.position() + length);
		}
		return this.header.position() == headerSize();
	}

	private int headerSize() {
		if (this.header.position() < 2 || (this.header.get(1) & MASKED) == 0) {
			return 2;
		}
		return 2 + MASK_SIZE + switch (this.header.get(1) & 0x7F) {
			case 126 -> Short.BYTES;
			case 127 -> Long.BYTES;
			default -> 0;
		};
	}

	private boolean startFrame() {
		int first = this.header.get(0);
		int opcode = first & 0x0F;
		int shortLength = this.header.get(1) & 0x7F;
		this.remaining = switch (shortLength) {
			case 126 -> this.header.getChar(2);
			case 127 -> this.header.getLong(2);
			default -> shortLength;
		};
		boolean valid = switch (opcode) {
			case TEXT, BINARY -> !this.message.isStarted();
			case CONTINUATION -> this.message.isStarted();
			case CLOSE, PING, PONG -> (first & FINAL) != 0 && shortLength <= MAX_SHORT;
			default -> false;
		};
		if (!valid || (first & RESERVED) != 0 || (this.header.get(1) & MASKED) == 0 || this.remaining < 0) {
			closeAtOnce(WebSocketCloseStatus.PROTOCOL_ERROR);
			return false;
		}
		this.inFrame = true;
		this.mask = this.header.getInt(this.header.position() - MASK_SIZE);
		if (opcode >= CLOSE) {
			this.control = ByteBuffer.allocate(shortLength);
			return true;
		}
		if (opcode != CONTINUATION) {
			this.message.start(opcode == TEXT);
		}
		this.message.expect(this.remaining);
		return true;
	}

	private void control(int opcode, ByteBuffer payload) {
		if (opcode == CLOSE) {
			// What arrived before the close still starts, so that no cast is lost.
			this.conversation.advance();
			closeAtOnce(WebSocketCloseStatus.NORMAL_CLOSURE);
		}
		else if (opcode == PING && isWritable()) {
			frame(PONG, payload.remaining());
			this.conversation.account().charge(payload.remaining());
			output().body(payload);
		}
	}

	private void closeAtOnce(WebSocketCloseStatus status) {
		this.closeStatus = status;
		this.conversation.stopWork();
		close(Ending.FINISHED);
	}

	@Override
	boolean isInMessage() {
		return this.header.position() > 0 || this.message.isStarted();
	}

	@Override
	void breakOff(BertError error) {
		if (this.message.isStarted()) {
			this.message.refuse(error);
			this.message.finish();
		}
		this.header.clear();
	}

	@Override
	public void send(byte[] message, boolean text, @Nullable BertError error) {
		byte[] payload = text ? Base64.getEncoder().encode(message) : message;
		this.conversation.account().charge(payload.length - message.length);
		frame(text ? TEXT : BINARY, payload.length);
		output().body(payload);
	}

	private void frame(int opcode, int length) {
		long first = (FINAL | opcode) * 256L;
		if (length <= MAX_SHORT) {
			output().header(first | length, 2);
		}
		else if (length <= 0xFFFF) {
			output().header(((first | 126) << 16) | length, 4);
		}
		else {
			output().header(first | 127, 2);
			output().header(length, Long.BYTES);
		}
	}

	@Override
	void sayGoodbye(Ending ending) {
		WebSocketCloseStatus status = (ending == Ending.GOING_AWAY) ? WebSocketCloseStatus.ENDPOINT_UNAVAILABLE
				: WebSocketCloseStatus.POLICY_VIOLATION;
		frame(CLOSE, Short.BYTES);
		output().header(Objects.requireNonNullElse(this.closeStatus, status).code(), Short.BYTES);
	}

	@Override
	void release() {
		this.pings.cancel(false);
		super.release();
	}

}
