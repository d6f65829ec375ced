package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Limits;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.Term;

/**
 * The connecting side of the distribution handshake, version 6. Each side proves that it
 * knows the cookie without sending it.
 */
final class Handshake extends ByteToMessageDecoder {

	/**
	 * What OTP 25 requires: extended references, pids and ports, fun and export tags, bit
	 * strings, new floats, UTF-8 atoms, maps, big creations, this handshake, and their
	 * digest.
	 */
	private static final long MANDATORY_25 = 0x0507_0F94L;

	/** What OTP 26 adds: the new link protocol, and wide pids and references. */
	private static final long MANDATORY_26 = 1L << 25 | 1L << 34;

	private static final long MONITORS = 1L << 3 | 1L << 5;

	private static final long EXIT_PAYLOAD = 1L << 22;

	private static final long SPAWN = 1L << 32;

	/**
	 * Without the flag "published" the node is hidden. Nor are there atom caches or
	 * fragments.
	 */
	private static final long FLAGS = MANDATORY_25 | MANDATORY_26 | MONITORS | EXIT_PAYLOAD | SPAWN;

	private static final int MAX_PACKET = 2048;

	private static final int DIGEST_LENGTH = 16;

	private static final int CHALLENGE_LENGTH = 19;

	private final LocalNode local;

	private final String cookie;

	private final Limits limits;

	private final int challenge;

	private final Runnable connected;

	private boolean accepted;

	private @Nullable PidTerm init;

	Handshake(LocalNode local, String cookie, Limits limits, int challenge, Runnable connected) {
		this.local = local;
		this.cookie = cookie;
		this.limits = limits;
		this.challenge = challenge;
		this.connected = connected;
	}

	@Override
	public void channelActive(ChannelHandlerContext context) {
		byte[] name = this.local.name().name().getBytes(StandardCharsets.UTF_8);
		send(context,
				Unpooled.buffer()
					.writeByte('N')
					.writeLong(FLAGS)
					.writeInt(this.local.creation())
					.writeShort(name.length)
					.writeBytes(name));
		context.fireChannelActive();
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
		if (in.readableBytes() < 2) {
			return;
		}
		int length = in.getUnsignedShort(in.readerIndex());
		if (length == 0 || length > MAX_PACKET) {
			in.skipBytes(in.readableBytes());
			throw notANode();
		}
		if (in.readableBytes() < 2 + length) {
			return;
		}
		ByteBuf packet = in.skipBytes(2).readSlice(length);
		if (!this.accepted) {
			readStatus(context, packet.toString(StandardCharsets.ISO_8859_1));
		}
		else if (this.init == null) {
			readChallenge(context, packet);
		}
		else {
			readAcknowledgement(context, packet, this.init);
		}
	}

	private void readStatus(ChannelHandlerContext context, String status) throws IOException {
		switch (status) {
			case "sok", "sok_simultaneous" -> this.accepted = true;
			case "salive" -> {
				// The node has not noticed that our last connection is gone.
				this.accepted = true;
				send(context, Unpooled.copiedBuffer("strue", StandardCharsets.US_ASCII));
			}
			case "snok", "snot_allowed" ->
				throw new IOException("the node refused the connection: " + status.substring(1));
			default -> throw notANode();
		}
	}

	private void readChallenge(ChannelHandlerContext context, ByteBuf packet) throws IOException {
		if (packet.readableBytes() < CHALLENGE_LENGTH || packet.readByte() != 'N') {
			throw notANode();
		}
		if ((~packet.readLong() & (SPAWN | EXIT_PAYLOAD)) != 0) {
			throw new IOException("the node does not take spawn requests, as OTP 25 and later do");
		}
		int theirChallenge = packet.readInt();
		int creation = packet.readInt();
		int nameLength = Math.min(packet.readUnsignedShort(), packet.readableBytes());
		this.init = new PidTerm(Term.atom(packet.readCharSequence(nameLength, StandardCharsets.UTF_8).toString()), 0, 0,
				creation);
		send(context, Unpooled.buffer().writeByte('r').writeInt(this.challenge).writeBytes(digest(theirChallenge)));
	}

	private void readAcknowledgement(ChannelHandlerContext context, ByteBuf packet, PidTerm remoteInit)
			throws IOException {
		if (packet.readableBytes() != 1 + DIGEST_LENGTH || packet.readByte() != 'a'
				|| !MessageDigest.isEqual(ByteBufUtil.getBytes(packet), digest(this.challenge))) {
			throw new IOException("the node did not prove that it knows the cookie");
		}
		NodeCalls calls = new NodeCalls(this.local, remoteInit);
		context.pipeline().addAfter(context.name(), null, new NodeCodec(calls, this.limits));
		context.pipeline().addAfter(context.name(), null, NodeCodec.idleTimer());
		this.connected.run();
		context.pipeline().remove(this);
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) throws Exception {
		if (this.init != null) {
			context.fireExceptionCaught(new IOException("the node refused the cookie"));
		}
		super.channelInactive(context);
	}

	private byte[] digest(int challenge) {
		try {
			return MessageDigest.getInstance("MD5")
				.digest((this.cookie + Integer.toUnsignedString(challenge)).getBytes(StandardCharsets.ISO_8859_1));
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Erlang distribution needs MD5, which this JVM does not offer", ex);
		}
	}

	private static void send(ChannelHandlerContext context, ByteBuf packet) {
		context.writeAndFlush(Unpooled.wrappedBuffer(Unpooled.copyShort(packet.readableBytes()), packet),
				context.voidPromise());
	}

	private static IOException notANode() {
		return new IOException("it does not answer as an Erlang node of OTP 25 or later");
	}

}
