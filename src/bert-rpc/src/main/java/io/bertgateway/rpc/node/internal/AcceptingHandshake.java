package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.util.HexFormat;
import java.util.regex.Pattern;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;

/**
 * The handshake of the side that listens. It shows its own proof only to a node that has
 * been admitted, and then leaves the pipeline.
 */
public final class AcceptingHandshake extends Handshake {

	private static final int INTRODUCTION_LENGTH = 15;

	private static final int REPLY_LENGTH = 5 + DIGEST_LENGTH;

	/** The name becomes a principal, and so stands in logs. */
	private static final Pattern NAME = Pattern.compile("[^@\\s\\p{Cc}]+@[^@\\s\\p{Cc}]+");

	private final LocalNode local;

	private final Admission admission;

	private @Nullable RemoteNode remote;

	private boolean replied;

	public AcceptingHandshake(LocalNode local, String cookie, Admission admission) {
		super(cookie);
		this.local = local;
		this.admission = admission;
	}

	@Override
	void read(ChannelHandlerContext context, ByteBuf packet) throws IOException {
		if (this.remote == null) {
			readIntroduction(context, packet);
			return;
		}
		if (this.replied || packet.readableBytes() != REPLY_LENGTH || packet.readByte() != 'r') {
			throw notANode();
		}
		this.replied = true;
		int theirChallenge = packet.readInt();
		this.admission.decide(this.remote, isProof(packet), () -> {
			send(context, Unpooled.buffer().writeByte('a').writeBytes(digest(theirChallenge)));
			context.pipeline().remove(this);
		});
	}

	private void readIntroduction(ChannelHandlerContext context, ByteBuf packet) throws IOException {
		if (packet.readableBytes() < INTRODUCTION_LENGTH || packet.readByte() != 'N') {
			throw notANode();
		}
		long flags = packet.readLong();
		int creation = packet.readInt();
		String name = readName(packet);
		boolean nameless = (flags & Flags.NAME_ME) != 0;
		if (nameless) {
			// It has sent only its host.
			name = "n" + HexFormat.of().toHexDigits(LocalNode.randomInt()) + "@" + name;
			creation = LocalNode.newCreation();
		}
		if (name.length() > LocalNode.MAX_NAME_LENGTH || !NAME.matcher(name).matches()) {
			throw notANode();
		}
		RemoteNode node = new RemoteNode(Term.atom(name), creation, flags);
		if (!node.has(Flags.REQUIRED | Flags.WIDE_PIDS)) {
			send(context, text("snot_allowed"));
			throw new IOException(
					node.name() + " cannot call as erpc does: it is erl_call, a C or Java node, or older than OTP 25");
		}
		this.remote = node;
		send(context, nameless ? withName(text("snamed:"), name).writeInt(creation) : text("sok"));
		send(context,
				withName(Unpooled.buffer()
					.writeByte('N')
					.writeLong(Flags.OURS | (flags & Flags.NAME_ME))
					.writeInt(challenge())
					.writeInt(this.local.creation()), this.local.name().name()));
	}

	/** Decides whether a node may connect. */
	@FunctionalInterface
	public interface Admission {

		/** Runs {@code admit} on the channel's loop, or closes the channel. */
		void decide(RemoteNode node, boolean knowsCookie, Runnable admit);

	}

}
