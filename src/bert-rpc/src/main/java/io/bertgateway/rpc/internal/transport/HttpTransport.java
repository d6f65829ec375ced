package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.time.Duration;

import io.netty.buffer.Unpooled;
import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Alarm;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Wire;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.internal.dispatch.Errors;

/** A conversation of one request, whose message is a body. */
final class HttpTransport extends BaseSubscriber<byte[]> implements Wire {

	private final Sinks.One<HttpAnswer> answer = Sinks.one();

	private final EventExecutor loop;

	private final Conversation conversation;

	private final MessageAssembler message;

	private final Alarm alarm;

	private boolean declared;

	HttpTransport(EventExecutor loop, Conversations conversations, Caller caller, Dialect dialect) {
		this.loop = loop;
		this.conversation = conversations.open(this, caller, dialect, false);
		this.message = new MessageAssembler(this.conversation, conversations.limits());
		Duration timeout = conversations.limits().messageTimeout();
		this.alarm = new Alarm(loop, () -> refuse(
				Errors.past("message-timeout", "The body was not finished within " + timeout.toMillis() + " ms")));
		this.alarm.ringBy(System.nanoTime() + timeout.toNanos());
	}

	/** Reads a body of a declared length, or of any if that is negative. */
	Mono<HttpAnswer> serve(Flux<byte[]> body, long length) {
		this.message.start(false);
		this.declared = length >= 0;
		this.message.expect(Math.max(length, 0));
		wake();
		if (!isDisposed()) {
			body.subscribe(this);
		}
		return this.answer.asMono();
	}

	/** Gives the connection's share back, once the answer has left or the caller has. */
	void end() {
		dispose();
		this.conversation.post(() -> {
			this.alarm.stop();
			this.conversation.closed();
		});
	}

	@Override
	protected void hookOnSubscribe(Subscription subscription) {
		request(1);
	}

	@Override
	protected void hookOnNext(byte[] piece) {
		this.conversation.post(() -> {
			if (!this.declared) {
				this.message.expect(piece.length);
			}
			this.message.append(Unpooled.wrappedBuffer(piece), piece.length, 0, this.declared);
			request(1);
		});
	}

	@Override
	protected void hookOnComplete() {
		this.conversation.post(() -> {
			this.alarm.stop();
			this.message.finish();
		});
	}

	@Override
	protected void hookOnError(Throwable failure) {
		this.conversation.post(() -> refuse("The body ends early"));
	}

	private void refuse(String problem) {
		this.message.refuse(BertError.protocol(2, problem));
		wake();
	}

	@Override
	public EventExecutor loop() {
		return this.loop;
	}

	@Override
	public boolean isOneShot() {
		return true;
	}

	@Override
	public void send(byte[] message, boolean text, @Nullable BertError error) {
		dispose();
		this.answer.tryEmitValue(new HttpAnswer(HttpAnswer.statusOf(error), ByteBuffer.wrap(message)));
	}

	@Override
	public void wake() {
		this.conversation.advance();
	}

	@Override
	public void close(Ending ending) {
		dispose();
		this.answer.tryEmitValue(HttpAnswer.of(Errors.SHUTTING_DOWN, Dialect.BERT));
	}

}
