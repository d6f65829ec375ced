package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Ending;
import io.bertgateway.rpc.internal.conversation.Heartbeat;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.protocol.Opcode;

/** The frames of RFC 6455, after the handshake. A text frame holds a term in base64. */
final class WebSocketTransport extends ChannelTransport {

	private static final int FINAL = 0x80;

	private static final int MASKED = 0x80;

	private static final int RESERVED = 0x70;

	private static final int MAX_SHORT = 125;

	private static final int MASK_SIZE = 4;

	private static final int NORMAL_CLOSURE = 1000;

	private static final int GOING_AWAY = 1001;

	private static final int PROTOCOL_ERROR = 1002;

	private static final int NOT_UTF_8 = 1007;

	private static final int POLICY_VIOLATION = 1008;

	private final ByteBuffer header = ByteBuffer.allocate(14);

	private final Liveness liveness = new Liveness();

	private final Heartbeat heartbeat;

	private final long pingNanos;

	private Loop.Timer nextPing;

	private @Nullable ByteBuffer control;

	private boolean inFrame;

	private long remaining;

	private int mask;

	private int closeStatus = POLICY_VIOLATION;

	WebSocketTransport(Channel channel, Conversations conversations, ConversationSettings settings,
			Duration pingInterval) {
		super(channel, conversations, settings);
		this.heartbeat = new Heartbeat(this, conversation().account(), this::sendMessage);
		this.pingNanos = TimeUnit.NANOSECONDS.convert(pingInterval);
		this.nextPing = loop().schedule(this::ping, this.pingNanos);
	}

	private void ping() {
		if (isClosing()) {
			return;
		}
		if (!this.liveness.survivesInterval(isListening() && output().isEmpty(), output().sent())) {
			channel().close();
			return;
		}
		this.nextPing = loop().schedule(this::ping, this.pingNanos);
		frame(Opcode.PING, 0);
		flush();
	}

	@Override
	@SuppressWarnings("ByteBufferBackingArray") // It was allocated here.
	protected void parse(ByteBuf bytes) {
		this.liveness.heard();
		if (!this.inFrame && !isInMessage() && tryPassOnShortMessage(bytes)) {
			return;
		}
		if (!this.inFrame && !(readHeader(bytes) && startFrame(bytes))) {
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
			message().append(bytes, length, this.mask, last);
			if (!last || length < this.remaining) {
				this.heartbeat.receiving();
			}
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
			control(this.header.get(0) & 0x0F, control.array());
		}
		else if (last) {
			restartMessageTime();
			if (!message().finish()) {
				closeAtOnce(NOT_UTF_8);
			}
		}
	}

	/** Takes the commonest frame in one step, if all of it is here. */
	private boolean tryPassOnShortMessage(ByteBuf bytes) {
		int headerSize = 2 + MASK_SIZE;
		if (bytes.readableBytes() < headerSize) {
			return false;
		}
		int at = bytes.readerIndex();
		int length = bytes.getUnsignedShort(at) - (((FINAL | Opcode.BINARY) << 8) | MASKED);
		if (length < 0 || length > MAX_SHORT || !message().isAtHand(bytes, (long) headerSize + length)) {
			return false;
		}
		restartMessageTime();
		message().passOn(bytes.skipBytes(headerSize), length, bytes.getInt(at + 2));
		return true;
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

	/** Tells whether the frame's content is still to be read. */
	private boolean startFrame(ByteBuf bytes) {
		int first = this.header.get(0);
		int opcode = first & 0x0F;
		int shortLength = this.header.get(1) & 0x7F;
		this.remaining = switch (shortLength) {
			case 126 -> this.header.getChar(2);
			case 127 -> this.header.getLong(2);
			default -> shortLength;
		};
		boolean valid = switch (opcode) {
			case Opcode.TEXT, Opcode.BINARY -> !message().isStarted();
			case Opcode.CONTINUATION -> message().isStarted();
			case Opcode.CLOSE, Opcode.PING, Opcode.PONG -> (first & FINAL) != 0 && shortLength <= MAX_SHORT;
			default -> false;
		};
		if (!valid || (first & RESERVED) != 0 || (this.header.get(1) & MASKED) == 0 || this.remaining < 0) {
			closeAtOnce(PROTOCOL_ERROR);
			return false;
		}
		this.mask = this.header.getInt(this.header.position() - MASK_SIZE);
		if (opcode == Opcode.BINARY && (first & FINAL) != 0 && message().isAtHand(bytes, this.remaining)) {
			this.header.clear();
			restartMessageTime();
			message().passOn(bytes, (int) this.remaining, this.mask);
			return false;
		}
		this.inFrame = true;
		if (opcode >= Opcode.CLOSE) {
			this.control = ByteBuffer.allocate(shortLength);
			return true;
		}
		if (opcode != Opcode.CONTINUATION) {
			message().start(opcode == Opcode.TEXT);
		}
		message().expect(this.remaining);
		return true;
	}

	private void control(int opcode, byte[] payload) {
		if (opcode == Opcode.CLOSE) {
			closeAtOnce(answerToClose(payload));
		}
		else if (opcode == Opcode.PONG) {
			this.liveness.ponged();
		}
		else if (isWritable()) {
			frame(Opcode.PONG, payload.length);
			output().body(payload, Lease.force(conversation().account(), payload.length));
		}
	}

	/**
	 * A close frame is empty, or has a status that may be sent, and a reason in UTF-8.
	 */
	private static int answerToClose(byte[] payload) {
		if (payload.length < Short.BYTES) {
			return (payload.length == 0) ? NORMAL_CLOSURE : PROTOCOL_ERROR;
		}
		ByteBuf bytes = Unpooled.wrappedBuffer(payload);
		int status = bytes.readUnsignedShort();
		if (!WebSocketCloseStatus.isValidStatusCode(status) || status >= 5000) {
			return PROTOCOL_ERROR;
		}
		return ByteBufUtil.isText(bytes, StandardCharsets.UTF_8) ? NORMAL_CLOSURE : NOT_UTF_8;
	}

	private void closeAtOnce(int status) {
		// What arrived before still starts, so that no cast is lost.
		conversation().proceed();
		conversation().cancel();
		this.closeStatus = status;
		close(Ending.FINISHED);
	}

	@Override
	protected boolean isInMessage() {
		return this.header.position() > 0 || message().isStarted();
	}

	@Override
	protected void breakOff(BertError error) {
		message().breakOff(error);
		this.header.clear();
	}

	@Override
	public void send(EncodedResponse response) {
		this.heartbeat.send(response);
	}

	@Override
	public Heartbeat heartbeat() {
		return this.heartbeat;
	}

	@SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
	private void sendMessage(ByteBuffer payload, boolean text, Lease lease) {
		frame(text ? Opcode.TEXT : Opcode.BINARY, payload.remaining());
		// As an array, a small message can leave together with others.
		if (payload.remaining() == payload.capacity()) {
			output().body(payload.array(), lease);
		}
		else {
			output().body(payload, lease);
		}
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
	protected void sayGoodbye(Ending ending) {
		frame(Opcode.CLOSE, Short.BYTES);
		output().header((ending == Ending.GOING_AWAY) ? GOING_AWAY : this.closeStatus, Short.BYTES);
	}

	@Override
	protected void released() {
		this.nextPing.cancel();
	}

}
