package io.bertgateway.rpc.internal.transport;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Ending;
import io.bertgateway.rpc.internal.conversation.Transport;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.FailureLog;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Deadline;
import io.bertgateway.rpc.internal.flow.Loop;

/**
 * A conversation on a Netty channel, whose subclass does the framing. It reads only as
 * fast as the conversation takes requests, flushes once for each read, keeps the message
 * timeout, and closes without losing an answer. Netty's own frame decoders gather a whole
 * frame first, out of the budget's sight.
 */
public abstract class ChannelTransport extends ChannelInboundHandlerAdapter implements Transport {

	/**
	 * Closing with unread input resets the connection, which may destroy answers under
	 * way.
	 */
	private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(1);

	/** A refusal waits this long for the bytes that may show its Id. */
	private static final long HEAD_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	/**
	 * A few compressed kilobytes can be much work, so others get a turn after this much.
	 */
	private static final long WORK_PER_TURN = 4 * 1024 * 1024;

	private final Channel channel;

	private final Loop loop;

	private final FailureLog log;

	private final Conversation conversation;

	private final MessageAssembler message;

	private final InputQueue input;

	private final Alarm alarm;

	private final Deadline messageTime;

	private final Deadline headTime;

	private final Deadline stallTime;

	private final long timeoutNanos;

	private @Nullable OutputQueue output;

	private Phase phase = Phase.OPEN;

	private Reading reading = Reading.ON;

	private Turn turn = Turn.NONE;

	private final Runnable nextTurn = this::flush;

	private boolean hasJustRead;

	private boolean peerHasFinished;

	private long workAtYield;

	@SuppressWarnings("this-escape") // The conversation asks only for loop and traits.
	protected ChannelTransport(Channel channel, Conversations conversations, ConversationSettings settings) {
		this.channel = channel;
		this.loop = Loop.of(channel.eventLoop());
		this.log = conversations.dispatcher().log();
		this.alarm = new Alarm(this.loop, this::flush);
		this.messageTime = new Deadline(this.alarm);
		this.headTime = new Deadline(this.alarm);
		this.stallTime = new Deadline(this.alarm);
		this.timeoutNanos = conversations.limits().messageTimeout().toNanos();
		this.conversation = conversations.open(this, settings);
		this.message = new MessageAssembler(this.conversation, conversations.limits());
		this.input = new InputQueue(this.conversation.account());
	}

	/** Consumes some bytes: at most to the end of one frame. */
	protected abstract void parse(ByteBuf bytes);

	/** Tells whether the peer owes the rest of something that it has started. */
	protected abstract boolean isInMessage();

	/** Answers what the peer has started and will not finish. */
	protected abstract void breakOff(BertError error);

	/** Adds what must be sent last. */
	protected void sayGoodbye(Ending ending) {
	}

	/** Gives back what the framing holds, once the channel is closed. */
	protected void released() {
	}

	/** Tells whether messages can be read and written yet. */
	protected boolean isReady() {
		return true;
	}

	/** Tells whether the peer has done its part, and only the gateway is not ready. */
	protected boolean isBeingIdentified() {
		return false;
	}

	public final Conversation conversation() {
		return this.conversation;
	}

	protected final Channel channel() {
		return this.channel;
	}

	protected final MessageAssembler message() {
		return this.message;
	}

	protected final OutputQueue output() {
		return Objects.requireNonNull(this.output);
	}

	/** Tells whether what the peer sends now would be looked at. */
	protected final boolean isListening() {
		return this.phase == Phase.OPEN && this.reading == Reading.ON;
	}

	protected final boolean isClosing() {
		return this.phase != Phase.OPEN;
	}

	/** Gives the peer the whole timeout again. */
	protected final void restartMessageTime() {
		this.messageTime.reset();
		this.headTime.reset();
	}

	/** Notes that the peer sends no more. */
	protected final void endInput() {
		this.peerHasFinished = true;
		flush();
	}

	@Override
	public void handlerAdded(ChannelHandlerContext context) {
		this.output = new OutputQueue(context, this.conversation.account(), this::flush);
		this.channel.closeFuture().addListener((closed) -> {
			this.phase = Phase.CLOSED;
			flush();
		});
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		if (message instanceof ByteBuf bytes && this.phase == Phase.OPEN) {
			this.input.add(bytes);
			this.hasJustRead = true;
			flush();
		}
		else {
			ReferenceCountUtil.release(message);
		}
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		if (!(failure instanceof IOException) && !(failure instanceof DecoderException)) {
			this.log.addConnectionFailure(failure);
		}
		this.channel.close();
	}

	@Override
	public final Loop loop() {
		return this.loop;
	}

	@Override
	public final boolean isWritable() {
		return this.output != null && isReady() && this.output.isWritable();
	}

	/**
	 * Takes turns until nothing is left to do. What a turn causes, a close included,
	 * waits for the next one, so that no parse loses its buffer.
	 */
	@Override
	public final void flush() {
		boolean nested = this.turn != Turn.NONE;
		this.turn = Turn.DUE;
		if (nested) {
			return;
		}
		while (this.turn == Turn.DUE) {
			this.turn = Turn.RUNNING;
			try {
				takeTurn();
			}
			catch (Throwable ex) {
				this.log.addConnectionFailure(ex);
				this.channel.close();
			}
		}
		this.turn = Turn.NONE;
	}

	private void takeTurn() {
		switch (this.phase) {
			case OPEN -> converse();
			case CLOSING, CLOSING_AFTER_SILENCE -> sendTheRest();
			case LINGERING -> {
				if (this.peerHasFinished) {
					this.channel.close();
				}
			}
			case CLOSED -> release();
		}
	}

	private void converse() {
		if (isReady()) {
			parseInput();
			this.conversation.proceed();
		}
		else if ((this.peerHasFinished || this.conversation.isEnding()) && !isBeingIdentified()) {
			this.channel.close();
		}
		boolean sendsLater = this.hasJustRead && output().hasOnlyAFewBytes();
		this.hasJustRead = false;
		if (sendsLater) {
			// Writes to many sockets cost less in a row than between their reads.
			this.loop.afterReading(this.nextTurn);
		}
		else {
			output().flush();
		}
		if (this.phase != Phase.OPEN) {
			return;
		}
		boolean wantsInput = !isReady() || this.conversation.wantsInput();
		if (wantsInput && isReady() && this.reading != Reading.YIELDING && !this.input.isEmpty()) {
			this.turn = Turn.DUE;
			return;
		}
		holdInput();
		if (this.reading != Reading.YIELDING) {
			this.reading = (wantsInput && this.input.isEmpty()) ? Reading.ON : Reading.PAUSED;
		}
		setAutoRead(this.reading == Reading.ON);
		checkMessageTime();
		if (!sendsLater) {
			checkStall();
		}
	}

	private void parseInput() {
		ByteBuf bytes;
		while ((bytes = this.input.next()) != null) {
			if (this.phase != Phase.OPEN || !this.conversation.wantsInput() || mustYield()) {
				return;
			}
			parse(bytes);
		}
		if (this.peerHasFinished) {
			giveUpInput(Ending.FINISHED, "The input ends inside a message");
		}
	}

	private boolean mustYield() {
		if (this.reading != Reading.YIELDING && this.conversation.decodingWork() - this.workAtYield > WORK_PER_TURN) {
			this.reading = Reading.YIELDING;
			this.loop.schedule(() -> {
				this.reading = Reading.PAUSED;
				this.workAtYield = this.conversation.decodingWork();
				flush();
			}, 0);
		}
		return this.reading == Reading.YIELDING;
	}

	/** Bytes cannot be dropped from a stream, so without room for them the input ends. */
	private void holdInput() {
		if (!isReady() || this.reading == Reading.YIELDING) {
			this.input.hold();
		}
		else if (!this.input.tryHold()) {
			this.input.discard();
			breakOff(Errors.noMemory("the requests that wait"));
			this.conversation.endInput(Ending.GOING_AWAY);
			this.turn = Turn.DUE;
		}
	}

	private void giveUpInput(Ending ending, String problem) {
		if (isInMessage()) {
			breakOff(BertError.protocol(2, problem));
		}
		this.conversation.endInput(ending);
	}

	private void setAutoRead(boolean on) {
		if (this.channel.config().isAutoRead() != on && !this.peerHasFinished) {
			this.channel.config().setAutoRead(on);
		}
	}

	// The time does not run while it is the gateway that pauses.
	private void checkMessageTime() {
		if (this.reading != Reading.ON || (isReady() && !isInMessage())) {
			restartMessageTime();
		}
		else if (this.message.isWaitingForHead() && this.headTime.hasPassed(HEAD_NANOS)) {
			this.message.stopWaitingForHead();
			this.turn = Turn.DUE;
		}
		else if (this.messageTime.hasPassed(this.timeoutNanos)) {
			if (!isReady()) {
				this.channel.close();
				return;
			}
			giveUpInput(Ending.REFUSED, Errors.past("message-timeout",
					"The message was not finished within " + TimeUnit.NANOSECONDS.toMillis(this.timeoutNanos) + " ms"));
			this.turn = Turn.DUE;
		}
	}

	private void checkStall() {
		OutputQueue output = output();
		if (output.isEmpty()) {
			this.stallTime.reset();
		}
		else if (this.stallTime.hasPassed(this.timeoutNanos)
				&& (output.sent() == 0 || this.alarm.isDue(output.sentAt() + this.timeoutNanos))) {
			this.channel.close();
		}
	}

	@Override
	public final void close(Ending ending) {
		if (ending == Ending.ABORTED || !isReady()) {
			this.channel.close();
		}
		else if (this.phase == Phase.OPEN) {
			boolean silent = output().isEmpty() && !output().hasMovedWithin(LINGER_NANOS);
			this.phase = silent ? Phase.CLOSING_AFTER_SILENCE : Phase.CLOSING;
			sayGoodbye(ending);
			output().reportWhenEmpty();
			flush();
		}
	}

	private void sendTheRest() {
		this.input.discard();
		this.message.discard();
		setAutoRead(true);
		output().flush();
		if (this.phase == Phase.CLOSED || !output().isEmpty()) {
			checkStall();
		}
		else if (this.peerHasFinished || this.phase == Phase.CLOSING_AFTER_SILENCE) {
			this.channel.close();
		}
		else {
			linger();
		}
	}

	private void linger() {
		this.phase = Phase.LINGERING;
		SslHandler tls = this.channel.pipeline().get(SslHandler.class);
		if (this.channel instanceof DuplexChannel socket) {
			((tls != null) ? tls.closeOutbound() : this.channel.newSucceededFuture())
				.addListener((said) -> socket.shutdownOutput());
		}
		Loop.Timer timer = this.loop.schedule(this.channel::close, LINGER_NANOS);
		this.channel.closeFuture().addListener((closed) -> timer.cancel());
	}

	private void release() {
		this.alarm.stop();
		this.input.discard();
		this.message.discard();
		output().discard();
		this.conversation.closed();
		released();
	}

	private enum Phase {

		OPEN,

		/** Sends what is left, and drops what comes. */
		CLOSING,

		/** Likewise, but no answer is under way that a reset could destroy. */
		CLOSING_AFTER_SILENCE,

		/** Has shut its output, and gives the peer a moment to close. */
		LINGERING,

		CLOSED

	}

	private enum Reading {

		ON,

		/** The conversation wants no input now. */
		PAUSED,

		/** Other connections have a turn. */
		YIELDING

	}

	private enum Turn {

		NONE, RUNNING, DUE

	}

}
