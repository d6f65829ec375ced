package io.bertgateway.rpc.internal.transport;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Intake;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.module.Identity;

/** BERPs: a length of four bytes, then a term or a chunk of a stream. */
public final class TcpTransport extends ChannelTransport {

	private static final int HEADER = 4;

	private boolean awaitsProxyHeader;

	private boolean awaitsHandshake;

	private boolean identifying;

	private int headerBytes;

	private int header;

	/** What is left of the frame whose header has been read. */
	private long remaining;

	private TcpTransport(Channel channel, Conversations conversations, TcpSettings settings) {
		super(channel, conversations,
				new Caller("tcp", (channel.remoteAddress() instanceof InetSocketAddress address) ? address : null,
						settings.openModules(), Identity.ANONYMOUS),
				settings.dialect(), settings.cachePackets());
		this.awaitsProxyHeader = settings.proxyProtocol();
		this.awaitsHandshake = settings.tls() != null;
	}

	/** Serves a channel that is about to become active. */
	public static void serve(Channel channel, Conversations conversations, TcpSettings settings) {
		if (settings.proxyProtocol()) {
			channel.pipeline().addLast(new ProxyHeaderDecoder());
		}
		Supplier<SSLEngine> tls = settings.tls();
		if (tls != null) {
			channel.pipeline().addLast(new SslHandler(tls.get()));
		}
		channel.pipeline().addLast(new TcpTransport(channel, conversations, settings));
	}

	@Override
	public void channelActive(ChannelHandlerContext context) {
		wake();
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof ProxyHeaderDecoder.Source source) {
			InetSocketAddress address = source.address();
			if (address != null) {
				this.conversation.introduce(
						(caller) -> new Caller(caller.transport(), address, caller.openModules(), caller.identity()));
			}
			this.awaitsProxyHeader = false;
			restartMessageTime();
			wake();
		}
		else if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
			identify(context.pipeline().get(SslHandler.class).engine().getSession());
		}
		else if (event instanceof ChannelInputShutdownEvent
				|| (event instanceof SslCloseCompletionEvent close && close.isSuccess())) {
			endInput();
		}
	}

	private void identify(SSLSession session) {
		this.identifying = true;
		Mono<Identity> owner;
		try {
			owner = this.conversations.dispatcher()
				.logins()
				.identify((X509Certificate) session.getPeerCertificates()[0]);
		}
		catch (SSLPeerUnverifiedException ex) {
			owner = Mono.just(Identity.ANONYMOUS);
		}
		owner.subscribe((identity) -> this.conversation.post(() -> {
			this.conversation.introduce((caller) -> caller.as(identity));
			this.awaitsHandshake = false;
			restartMessageTime();
		}));
	}

	@Override
	boolean isReady() {
		return !this.awaitsProxyHeader && !this.awaitsHandshake;
	}

	@Override
	boolean isBeingIdentified() {
		return this.identifying;
	}

	@Override
	void parse(ByteBuf bytes) {
		Intake intake = this.conversation.intake();
		if (this.headerBytes < HEADER && !readHeader(bytes, intake)) {
			return;
		}
		int length = (int) Math.min(this.remaining, bytes.readableBytes());
		this.remaining -= length;
		if (this.message.isStarted()) {
			this.message.append(bytes, length, 0, true);
			if (this.remaining == 0) {
				restartMessageTime();
				this.message.finish();
			}
		}
		else {
			restartMessageTime();
			if (this.header == 0) {
				intake.endOfStream();
			}
			else if (length > 0) {
				intake.piece(ByteBufUtil.getBytes(bytes.readSlice(length)));
			}
		}
		if (this.remaining == 0) {
			this.headerBytes = 0;
		}
	}

	private boolean readHeader(ByteBuf bytes, Intake intake) {
		if (this.headerBytes == 0 && bytes.readableBytes() >= HEADER) {
			this.header = bytes.readInt();
			this.headerBytes = HEADER;
		}
		for (; this.headerBytes < HEADER && bytes.isReadable(); this.headerBytes++) {
			this.header = (this.header << 8) | bytes.readUnsignedByte();
		}
		if (this.headerBytes < HEADER) {
			return false;
		}
		this.remaining = Integer.toUnsignedLong(this.header);
		if (!intake.expectsChunks()) {
			this.message.start(false);
			this.message.expect(this.remaining);
		}
		return true;
	}

	@Override
	boolean isInMessage() {
		return this.headerBytes > 0 || this.conversation.intake().expectsChunks();
	}

	@Override
	void breakOff(BertError error) {
		Intake intake = this.conversation.intake();
		if (this.message.isStarted()) {
			this.message.refuse(error);
		}
		else if (!intake.expectsChunks()) {
			intake.refuse(error, false);
		}
		intake.breakStream(error);
		this.headerBytes = 0;
	}

	@Override
	public boolean carriesStreams() {
		return true;
	}

	@Override
	public void send(byte[] message, boolean text, @Nullable BertError error) {
		output().header(message.length, HEADER);
		output().body(message);
	}

	@Override
	public void sendChunk(ByteBuffer chunk) {
		output().header(chunk.remaining(), HEADER);
		output().body(chunk);
	}

}
