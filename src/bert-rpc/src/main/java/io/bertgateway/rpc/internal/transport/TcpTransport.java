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
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Logins;
import io.bertgateway.rpc.internal.dispatch.Requester;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.module.Identity;

/** BERPs: a length of four bytes, then a term or a chunk of a stream. */
public final class TcpTransport extends ChannelTransport {

	private static final int HEADER = 4;

	private final Logins logins;

	private final Opening afterProxyHeader;

	private Opening opening;

	private int headerBytes;

	private int header;

	/** What is left of the frame whose header has been read. */
	private long remaining;

	private TcpTransport(Channel channel, Conversations conversations, TcpSettings settings) {
		super(channel, conversations, new ConversationSettings(
				new Requester("tcp", (channel.remoteAddress() instanceof InetSocketAddress address) ? address : null,
						settings.openModules(), Identity.ANONYMOUS),
				settings.dialect(), settings.cachePackets()));
		this.logins = conversations.dispatcher().logins();
		this.afterProxyHeader = (settings.tls() != null) ? Opening.TLS_HANDSHAKE : Opening.DONE;
		this.opening = settings.proxyProtocol() ? Opening.PROXY_HEADER : this.afterProxyHeader;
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
		flush();
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof ProxyHeaderDecoder.Source source) {
			InetSocketAddress address = source.address();
			if (address != null) {
				conversation().locate(address);
			}
			advanceTo(this.afterProxyHeader);
			flush();
		}
		else if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
			identify(context.pipeline().get(SslHandler.class).engine().getSession());
		}
		else if (event instanceof ChannelInputShutdownEvent
				|| (event instanceof SslCloseCompletionEvent close && close.isSuccess())) {
			endInput();
		}
	}

	private void advanceTo(Opening next) {
		this.opening = next;
		restartMessageTime();
	}

	private void identify(SSLSession session) {
		if (this.opening != Opening.TLS_HANDSHAKE) {
			return;
		}
		this.opening = Opening.IDENTIFICATION;
		Mono<Identity> owner;
		try {
			owner = this.logins.identify((X509Certificate) session.getPeerCertificates()[0]);
		}
		catch (SSLPeerUnverifiedException ex) {
			owner = Mono.just(Identity.ANONYMOUS);
		}
		owner.subscribe((identity) -> conversation().post(() -> {
			conversation().identify(identity);
			advanceTo(Opening.DONE);
		}));
	}

	@Override
	protected boolean isReady() {
		return this.opening == Opening.DONE;
	}

	@Override
	protected boolean isBeingIdentified() {
		return this.opening == Opening.IDENTIFICATION;
	}

	@Override
	protected void parse(ByteBuf bytes) {
		if (this.headerBytes < HEADER && !(readHeader(bytes) && startFrame(bytes))) {
			return;
		}
		int length = (int) Math.min(this.remaining, bytes.readableBytes());
		this.remaining -= length;
		if (this.remaining == 0) {
			this.headerBytes = 0;
		}
		if (message().isStarted()) {
			message().append(bytes, length, 0, true);
			if (this.remaining == 0) {
				restartMessageTime();
				message().finish();
			}
			return;
		}
		restartMessageTime();
		if (this.header == 0) {
			conversation().endStream();
		}
		else if (length > 0) {
			conversation().receiveChunk(ByteBufUtil.getBytes(bytes.readSlice(length)));
		}
	}

	private boolean readHeader(ByteBuf bytes) {
		if (this.headerBytes == 0 && bytes.readableBytes() >= HEADER) {
			this.header = bytes.readInt();
			this.headerBytes = HEADER;
		}
		for (; this.headerBytes < HEADER && bytes.isReadable(); this.headerBytes++) {
			this.header = (this.header << 8) | bytes.readUnsignedByte();
		}
		return this.headerBytes == HEADER;
	}

	/** Tells whether the frame's content is still to be read. */
	private boolean startFrame(ByteBuf bytes) {
		this.remaining = Integer.toUnsignedLong(this.header);
		if (conversation().expectsChunks()) {
			return true;
		}
		if (message().isAtHand(bytes, this.remaining)) {
			this.headerBytes = 0;
			restartMessageTime();
			message().passOn(bytes, this.header, 0);
			return false;
		}
		message().start(false);
		message().expect(this.remaining);
		return true;
	}

	@Override
	protected boolean isInMessage() {
		return this.headerBytes > 0 || conversation().expectsChunks();
	}

	@Override
	protected void breakOff(BertError error) {
		if (message().isStarted()) {
			message().breakOff(error);
		}
		else if (!conversation().expectsChunks()) {
			conversation().refuse(error, false);
		}
		conversation().breakStream(error);
		this.headerBytes = 0;
	}

	@Override
	public boolean carriesStreams() {
		return true;
	}

	@Override
	public void send(EncodedResponse response) {
		output().header(response.bytes().length, HEADER);
		output().body(response.bytes(), response.lease());
	}

	@Override
	public void sendChunk(ByteBuffer chunk, Lease lease) {
		output().header(chunk.remaining(), HEADER);
		output().body(chunk, lease);
	}

	/** What comes before the first message, in this order. */
	private enum Opening {

		PROXY_HEADER, TLS_HANDSHAKE, IDENTIFICATION, DONE

	}

}
