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
import io.netty.handler.ssl.SslHandler;

/**
 * What the two sides of the distribution handshake, version 6, have in common. Each
 * proves that it knows the cookie, without sending it, by a digest of the other's
 * challenge.
 */
abstract class Handshake extends ByteToMessageDecoder {

	static final int DIGEST_LENGTH = 16;

	private static final int MAX_PACKET = 2048;

	/** The first bytes of TLS's records for an alert and for a handshake. */
	private static final List<Integer> TLS_RECORDS = List.of(0x1503, 0x1603);

	private final String cookie;

	private final int challenge = LocalNode.randomInt();

	Handshake(String cookie) {
		this.cookie = cookie;
	}

	/** Reads one packet, which is not empty. */
	abstract void read(ChannelHandlerContext context, ByteBuf packet) throws IOException;

	@Override
	protected final void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
		int header = headerLength(context);
		if (in.readableBytes() < header) {
			return;
		}
		int length = (header == 2) ? in.getUnsignedShort(in.readerIndex()) : in.getInt(in.readerIndex());
		if (length <= 0 || length > MAX_PACKET) {
			in.skipBytes(in.readableBytes());
			throw (header == 2 && TLS_RECORDS.contains(length))
					? new IOException("it uses TLS distribution, which needs an SSL bundle on this side") : notANode();
		}
		if (in.readableBytes() >= header + length) {
			read(context, in.skipBytes(header).readSlice(length));
		}
	}

	/** Over TLS, OTP gives the handshake's packets the longer header of later frames. */
	private static int headerLength(ChannelHandlerContext context) {
		return (context.pipeline().get(SslHandler.class) != null) ? 4 : 2;
	}

	static void send(ChannelHandlerContext context, ByteBuf packet) {
		int length = packet.readableBytes();
		ByteBuf header = (headerLength(context) == 2) ? Unpooled.copyShort(length) : Unpooled.copyInt(length);
		context.writeAndFlush(Unpooled.wrappedBuffer(header, packet), context.voidPromise());
	}

	static ByteBuf text(String text) {
		return Unpooled.buffer().writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
	}

	static ByteBuf withName(ByteBuf packet, String name) {
		return packet.writeShort(name.length()).writeBytes(name.getBytes(StandardCharsets.ISO_8859_1));
	}

	static String readName(ByteBuf packet) throws IOException {
		int length = packet.readUnsignedShort();
		if (length > packet.readableBytes() || length > LocalNode.MAX_NAME_LENGTH) {
			throw notANode();
		}
		return packet.readCharSequence(length, StandardCharsets.ISO_8859_1).toString();
	}

	final int challenge() {
		return this.challenge;
	}

	/** Tells whether the rest of a packet answers our challenge. */
	final boolean isProof(ByteBuf packet) {
		return MessageDigest.isEqual(ByteBufUtil.getBytes(packet), digest(this.challenge));
	}

	final byte[] digest(int challenge) {
		try {
			return MessageDigest.getInstance("MD5")
				.digest((this.cookie + Integer.toUnsignedString(challenge)).getBytes(StandardCharsets.ISO_8859_1));
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Erlang distribution needs MD5, which this JVM does not offer", ex);
		}
	}

	static IOException notANode() {
		return new IOException("it does not answer as an Erlang node of OTP 25 or later");
	}

}
