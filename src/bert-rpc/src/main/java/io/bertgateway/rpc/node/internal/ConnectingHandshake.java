package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;

/** The handshake of the side that dials. It leaves the pipeline when it has succeeded. */
final class ConnectingHandshake extends Handshake {

	private static final int CHALLENGE_LENGTH = 19;

	private final LocalNode local;

	private final BiConsumer<ChannelHandlerContext, RemoteNode> connected;

	private boolean accepted;

	private @Nullable RemoteNode remote;

	ConnectingHandshake(LocalNode local, String cookie, BiConsumer<ChannelHandlerContext, RemoteNode> connected) {
		super(cookie);
		this.local = local;
		this.connected = connected;
	}

	@Override
	public void channelActive(ChannelHandlerContext context) {
		send(context, withName(Unpooled.buffer().writeByte('N').writeLong(Flags.OURS).writeInt(this.local.creation()),
				this.local.name().name()));
		context.fireChannelActive();
	}

	@Override
	void read(ChannelHandlerContext context, ByteBuf packet) throws IOException {
		if (!this.accepted) {
			readStatus(context, packet.toString(StandardCharsets.ISO_8859_1));
		}
		else if (this.remote == null) {
			readChallenge(context, packet);
		}
		else if (packet.readByte() == 'a' && isProof(packet)) {
			this.connected.accept(context, this.remote);
			context.pipeline().remove(this);
		}
		else {
			throw new IOException("the node did not prove that it knows the cookie");
		}
	}

	private void readStatus(ChannelHandlerContext context, String status) throws IOException {
		switch (status) {
			case "sok", "sok_simultaneous" -> this.accepted = true;
			case "salive" -> {
				// The node has not noticed that our last connection is gone.
				this.accepted = true;
				send(context, text("strue"));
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
		long flags = packet.readLong();
		int theirChallenge = packet.readInt();
		int creation = packet.readInt();
		RemoteNode node = new RemoteNode(Term.atom(readName(packet)), creation, flags);
		if (!node.has(Flags.REQUIRED)) {
			throw new IOException("the node does not take spawn requests, as OTP 25 and later do");
		}
		this.remote = node;
		send(context, Unpooled.buffer().writeByte('r').writeInt(challenge()).writeBytes(digest(theirChallenge)));
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) throws Exception {
		if (this.remote != null) {
			context.fireExceptionCaught(new IOException("the node refused the cookie"));
		}
		super.channelInactive(context);
	}

}
