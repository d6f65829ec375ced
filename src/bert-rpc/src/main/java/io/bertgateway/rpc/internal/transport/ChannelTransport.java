package io.bertgateway.rpc.internal.transport;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Alarm;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Intake;
import io.bertgateway.rpc.internal.conversation.Wire;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.internal.dispatch.Errors;

/**
 * What TCP and WebSockets share: reading only as fast as the conversation takes requests,
 * one flush for each read, the message timeout, and closing without losing an answer.
 * Netty's own frame decoders gather a whole frame first, out of the budget's sight.
 */
abstract class ChannelTransport extends ChannelInboundHandlerAdapter implements Wire {

	/**
	 * Closing with unread input resets the connection, which may destroy answers under
	 * way.
	 */
	private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final long WORK_PER_TURN = 4 * 1024 * 1024;

	final Conversations conversations;

	final Conversation conversation;

	final Channel channel;

	final MessageAssembler message;

	private final Alarm alarm;

	private final long timeoutNanos;

	private final Queue<ByteBuf> input = new ArrayDeque<>(1);

	private @Nullable Output output;

	private long heldInput;

	private long workAtTurn;

	private boolean yielding;

	private boolean inputEnded;

	private boolean working;

	private boolean workAgain;

	private boolean reading;

	private boolean closing;

	private boolean messageTimed;

	private long messageSince;

	private boolean stallTimed;

	private long stallSince;

	@SuppressWarnings("this-escape") // The conversation only keeps the wire until it is
										// advanced.
	ChannelTransport(Channel channel, Conversations conversations, Caller caller, Dialect dialect,
			boolean cachePackets) {
		this.channel = channel;
		this.conversations = conversations;
		this.alarm = new Alarm(channel.eventLoop(), this::wake);
		this.timeoutNanos = conversations.limits().messageTimeout().toNanos();
		this.conversation = conversations.open(this, caller, dialect, cachePackets);
		this.message = new MessageAssembler(this.conversation, conversations.limits());
	}

	/** Consumes some bytes: at most to the end of one frame. */
	abstract void parse(ByteBuf bytes);

	/** Tells whether the peer owes the rest of something that it has started. */
	abstract boolean isInMessage();

	/** Answers what the peer has started and will not finish. */
	abstract void breakOff(BertError error);

	/** Adds what must be sent last. */
	void sayGoodbye(Ending ending) {
	}

	/** Tells whether messages can be read and written yet. */
	boolean isReady() {
		return true;
	}

	/** Tells whether the peer has done its part, and only the gateway is not ready. */
	boolean isBeingIdentified() {
		return false;
	}

	final Output output() {
		return Objects.requireNonNull(this.output);
	}

	final boolean isReading() {
		return this.reading;
	}

	final boolean isClosing() {
		return this.closing;
	}

	/** Gives the peer the whole timeout again. */
	final void restartMessageTime() {
		this.messageTimed = false;
	}

	@Override
	public void handlerAdded(ChannelHandlerContext context) {
		this.output = new Output(context, this.conversation.account(), this::wake);
		this.channel.closeFuture().addListener((closed) -> release());
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		if (message instanceof ByteBuf bytes && !this.closing) {
			this.input.add(bytes);
			wake();
		}
		else {
			ReferenceCountUtil.release(message);
		}
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		if (!(failure instanceof IOException) && !(failure instanceof DecoderException)) {
			this.conversations.dispatcher().log().addConnectionFailure(failure);
		}
		this.channel.close();
	}

	final void endInput() {
		this.inputEnded = true;
		if (this.closing && output().isEmpty()) {
			this.channel.close();
		}
		wake();
	}

	@Override
	public final EventExecutor loop() {
		return this.channel.eventLoop();
	}

	@Override
	public final boolean isWritable() {
		return this.output != null && isReady() && this.output.isWritable();
	}

	@Override
	public final void wake() {
		this.workAgain = true;
		if (this.working) {
			return;
		}
		this.working = true;
		try {
			while (this.workAgain && this.channel.isOpen()) {
				this.workAgain = false;
				work();
			}
		}
		catch (Throwable ex) {
			this.conversations.dispatcher().log().addConnectionFailure(ex);
			this.channel.close();
		}
		finally {
			this.working = false;
		}
		if (!this.channel.isOpen()) {
			dropInput();
			output().discard();
		}
	}

	private void work() {
		if (!isReady() && (this.inputEnded || this.conversation.isUnwanted()) && !isBeingIdentified()) {
			this.channel.close();
			return;
		}
		if (isReady() && !this.closing) {
			readInput();
			this.conversation.advance();
		}
		output().flush();
		boolean wantsInput = this.conversation.intake().wantsInput();
		if (this.closing) {
			dropInput();
		}
		else if (wantsInput && isReady() && !this.input.isEmpty() && !this.yielding) {
			this.workAgain = true;
			return;
		}
		chargeHeldInput();
		this.reading = this.closing || (this.input.isEmpty() && (wantsInput || !isReady()));
		if (this.channel.config().isAutoRead() != this.reading && !this.inputEnded) {
			this.channel.config().setAutoRead(this.reading);
		}
		checkMessageTime();
		checkStall();
	}

	private void readInput() {
		Intake intake = this.conversation.intake();
		ByteBuf bytes;
		while ((bytes = this.input.peek()) != null && !this.closing && this.channel.isOpen()) {
			if (!bytes.isReadable()) {
				this.input.remove().release();
			}
			else if (intake.wantsInput() && !mustYield(intake)) {
				parse(bytes);
			}
			else {
				return;
			}
		}
		if (this.inputEnded) {
			giveUpInput(Ending.FINISHED, "The input ends inside a message");
		}
	}

	/**
	 * A few compressed kilobytes can be much work, so other connections get turns between
	 * them.
	 */
	private boolean mustYield(Intake intake) {
		if (!this.yielding && intake.work() - this.workAtTurn > WORK_PER_TURN) {
			this.yielding = true;
			loop().schedule(() -> {
				this.yielding = false;
				this.workAtTurn = intake.work();
				wake();
			}, 0, TimeUnit.NANOSECONDS);
		}
		return this.yielding;
	}

	private void giveUpInput(Ending ending, String problem) {
		if (isInMessage()) {
			breakOff(BertError.protocol(2, problem));
		}
		this.conversation.endInput(ending);
	}

	private void chargeHeldInput() {
		long held = 0;
		if (!this.input.isEmpty()) {
			held = this.input.stream().mapToLong(ByteBuf::capacity).sum();
		}
		if (held != this.heldInput) {
			this.conversation.account().charge(held);
			this.conversation.account().release(this.heldInput);
			this.heldInput = held;
		}
	}

	private void dropInput() {
		ByteBuf bytes;
		while ((bytes = this.input.poll()) != null) {
			bytes.release();
		}
	}

	// The time does not run while it is the gateway that pauses.
	private void checkMessageTime() {
		if (this.closing || !this.reading || !(isInMessage() || !isReady())) {
			this.messageTimed = false;
			return;
		}
		long now = System.nanoTime();
		this.messageSince = this.messageTimed ? this.messageSince : now;
		this.messageTimed = true;
		if (now - this.messageSince < this.timeoutNanos) {
			this.alarm.ringBy(this.messageSince + this.timeoutNanos);
		}
		else if (isReady()) {
			giveUpInput(Ending.REFUSED, Errors.past("message-timeout",
					"The message was not finished within " + TimeUnit.NANOSECONDS.toMillis(this.timeoutNanos) + " ms"));
			this.workAgain = true;
		}
		else {
			this.channel.close();
		}
	}

	private void checkStall() {
		if (output().isEmpty()) {
			this.stallTimed = false;
			return;
		}
		long now = System.nanoTime();
		if (!this.stallTimed) {
			this.stallTimed = true;
			this.stallSince = now;
		}
		else if (output().movedSince(this.stallSince)) {
			this.stallSince = output().progressAt();
		}
		if (now - this.stallSince < this.timeoutNanos) {
			this.alarm.ringBy(this.stallSince + this.timeoutNanos);
		}
		else {
			this.channel.close();
		}
	}

	@Override
	public final void close(Ending ending) {
		if (ending == Ending.ABORTED) {
			this.channel.close();
			return;
		}
		if (this.closing) {
			return;
		}
		this.closing = true;
		boolean quiet = output().isEmpty() && !output().movedSince(System.nanoTime() - LINGER_NANOS);
		sayGoodbye(ending);
		output().flush();
		if (this.inputEnded && output().isEmpty()) {
			this.channel.close();
			return;
		}
		this.channel.pipeline().context(this).writeAndFlush(Unpooled.EMPTY_BUFFER).addListener((sent) -> {
			if (quiet || this.inputEnded || !sent.isSuccess()) {
				this.channel.close();
			}
			else {
				linger();
			}
		});
	}

	private void linger() {
		SslHandler tls = this.channel.pipeline().get(SslHandler.class);
		if (this.channel instanceof io.netty.channel.socket.DuplexChannel socket) {
			((tls != null) ? tls.closeOutbound() : this.channel.newSucceededFuture())
				.addListener((said) -> socket.shutdownOutput());
		}
		Future<?> timer = loop().schedule(() -> this.channel.close(), LINGER_NANOS, TimeUnit.NANOSECONDS);
		this.channel.closeFuture().addListener((closed) -> timer.cancel(false));
	}

	void release() {
		this.alarm.stop();
		this.closing = true;
		this.conversation.closed();
		// A parse that is under way still holds its buffer, and drops the input when it
		// ends.
		if (!this.working) {
			dropInput();
			output().discard();
		}
	}

}
