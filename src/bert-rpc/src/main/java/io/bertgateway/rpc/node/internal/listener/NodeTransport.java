package io.bertgateway.rpc.node.internal.listener;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Ending;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.dispatch.Requester;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.internal.transport.ChannelTransport;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.node.internal.AcceptingHandshake;
import io.bertgateway.rpc.node.internal.EmptyNode;
import io.bertgateway.rpc.node.internal.RemoteNode;
import io.bertgateway.rpc.node.internal.Signal;

/**
 * A connection from an Erlang node. It opens with the handshake, in which the cookie is
 * checked as a login, and then carries signals. Spawn requests go to {@link Processes}.
 */
public final class NodeTransport extends ChannelTransport {

	private static final BertReader MESSAGES = BertReader.builder()
		.limits(Limits.builder().maxMessageSize(Signal.CONTROL_ROOM).build())
		.build();

	private final NodeSettings settings;

	private final Dispatcher dispatcher;

	private final Requester requester;

	private final FrameReader frames;

	private final Alarm alarm;

	private boolean checkingCookie;

	private @Nullable Link link;

	private NodeTransport(Channel channel, Conversations conversations, NodeSettings settings,
			ConversationSettings start) {
		super(channel, conversations, start);
		this.settings = settings;
		this.dispatcher = conversations.dispatcher();
		this.requester = start.requester();
		this.frames = new FrameReader(conversation().account(), conversations.limits().message().maxMessageSize(),
				this::receive);
		this.alarm = new Alarm(loop(), this::beat);
	}

	/** Serves a channel that is about to become active. */
	public static void serve(Channel channel, Conversations conversations, NodeSettings settings) {
		Supplier<SSLEngine> tls = settings.tls();
		if (tls != null) {
			channel.pipeline().addLast(new SslHandler(tls.get()));
		}
		NodeTransport transport = new NodeTransport(channel, conversations, settings, ConversationSettings.of("node",
				(InetSocketAddress) channel.remoteAddress(), Identity.ANONYMOUS, settings.dialect()));
		channel.pipeline()
			.addLast(new AcceptingHandshake(settings.node(), settings.cookie(), transport::logIn), transport);
	}

	@Override
	public void channelActive(ChannelHandlerContext context) {
		flush();
	}

	private void logIn(RemoteNode node, boolean knowsCookie, Runnable admit) {
		this.checkingCookie = true;
		String name = node.name().name();
		this.dispatcher.logins()
			.attempt(this.requester,
					() -> knowsCookie ? Mono.just(this.settings.identities().apply(name))
							: Mono.error(new Refusal(BertError.protocol(401, "It has another cookie"))))
			.subscribe((identity) -> conversation().post(() -> open(node, identity, admit)), (refusal) -> {
				this.dispatcher.log().add("The login of the node " + name + " at " + origin(), refusal);
				channel().close();
			});
	}

	private String origin() {
		InetSocketAddress address = this.requester.address();
		return (address != null) ? address.getHostString() : "an unknown address";
	}

	private void open(RemoteNode node, Identity identity, Runnable admit) {
		this.checkingCookie = false;
		if (!channel().isActive()) {
			return;
		}
		conversation().identify(identity);
		admit.run();
		SignalWriter writer = new SignalWriter(output(), conversation().account(), channel(), this::isWritable);
		Pulse pulse = new Pulse(this.settings.node(), writer, this.dispatcher.limits().messageTimeout());
		this.link = new Link(writer, new Processes(this.settings, node, this, this.dispatcher, writer), pulse);
		restartMessageTime();
		this.alarm.ringBy(this.alarm.now() + pulse.intervalNanos());
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		if (this.link == null && failure instanceof DecoderException && failure.getCause() instanceof IOException cause
				&& !(cause instanceof SSLException) && channel().isActive()) {
			logFailedHandshake(cause);
		}
		super.exceptionCaught(context, failure);
	}

	/** A node is told nothing of why its handshake failed, so the log is. */
	private void logFailedHandshake(IOException cause) {
		// The message of a TLS failure may quote all that was received.
		String problem = (cause instanceof NotSslRecordException) ? "it does not use TLS distribution"
				: cause.getMessage();
		this.dispatcher.log().add("The handshake of a node at " + origin(), new FailedHandshake(problem));
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof SslHandshakeCompletionEvent tls && tls.cause() instanceof SSLException cause) {
			logFailedHandshake(cause);
		}
		else if (event instanceof ChannelInputShutdownEvent
				|| (event instanceof SslCloseCompletionEvent close && close.isSuccess())) {
			// A node never closes only its own side. The casts that it sent still run.
			if (this.link != null) {
				this.link.writer().mute();
				this.link.processes().cancelCalls();
			}
			endInput();
		}
	}

	@Override
	protected boolean isReady() {
		return this.link != null;
	}

	@Override
	protected boolean isBeingIdentified() {
		return this.checkingCookie;
	}

	@Override
	protected void parse(ByteBuf bytes) {
		link().pulse().heard();
		this.frames.read(bytes);
	}

	private void receive(Frame frame) {
		restartMessageTime();
		if (frame.isTick()) {
			link().writer().tick();
			return;
		}
		BertReader.FirstTerm first;
		TupleTerm control;
		try {
			first = Signal.readControl(frame.bytes(), Math.min(frame.bytes().length, Signal.CONTROL_ROOM));
			control = first.term().asTuple();
		}
		catch (TermException ex) {
			this.dispatcher.log().add("Reading a signal of the node at " + origin(), ex);
			return;
		}
		if (Signal.isSpawnRequest(control)) {
			link().processes().spawn(control, frame, first.end());
		}
		else if (Signal.is(control, Signal.DEMONITOR, 4)) {
			link().processes().demonitor(control.get(2), control.get(3));
		}
		else {
			Signal answer = EmptyNode.answer(control,
					() -> MESSAGES.read(frame.bytes(), first.end(), frame.bytes().length - first.end()));
			if (answer != null) {
				link().writer().write(answer);
			}
		}
	}

	private void beat() {
		Pulse pulse = link().pulse();
		if (isClosing()) {
			return;
		}
		if (pulse.beat(isListening())) {
			this.alarm.ringBy(this.alarm.now() + pulse.intervalNanos());
			flush();
		}
		else {
			channel().close();
		}
	}

	@Override
	protected boolean isInMessage() {
		return this.frames.isInFrame();
	}

	/** The connection is about to end, which is all that a node can be told. */
	@Override
	protected void breakOff(BertError error) {
		this.frames.discard();
	}

	/** The rest of an exit reason is known only on the loop. */
	@Override
	public Term spell(@Nullable Term id, Response response) {
		return (response instanceof Response.Reply reply) ? reply.result() : ListTerm.EMPTY;
	}

	@Override
	public void send(EncodedResponse response) {
		if (this.link != null) {
			this.link.processes().answer(response);
		}
		else {
			response.lease().close();
		}
	}

	@Override
	protected void sayGoodbye(Ending ending) {
		link().processes().refuseWaiting();
	}

	@Override
	protected void released() {
		this.alarm.stop();
		this.frames.discard();
		if (this.link != null) {
			this.link.writer().mute();
			this.link.processes().refuseWaiting();
		}
	}

	private Link link() {
		return Objects.requireNonNull(this.link);
	}

	/** What exists once the node is logged in. */
	private record Link(SignalWriter writer, Processes processes, Pulse pulse) {
	}

	/**
	 * Has its own allowance in the log, so that stray connections hide no wrong cookie.
	 */
	private static final class FailedHandshake extends IOException {

		private static final long serialVersionUID = 1L;

		FailedHandshake(@Nullable String message) {
			super(message);
		}

		@Override
		public synchronized Throwable fillInStackTrace() {
			return this;
		}

	}

}
