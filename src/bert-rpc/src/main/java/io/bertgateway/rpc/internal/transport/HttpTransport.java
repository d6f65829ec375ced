package io.bertgateway.rpc.internal.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;

import io.netty.buffer.Unpooled;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Ending;
import io.bertgateway.rpc.internal.conversation.Transport;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Loop;

/** A conversation of one request, whose message is a body. */
final class HttpTransport extends BaseSubscriber<byte[]> implements Transport {

	private final Sinks.One<HttpAnswer> answer = Sinks.one();

	private final Sinks.Empty<Void> aborted = Sinks.empty();

	private final Loop loop;

	private final Dialect dialect;

	private final Conversation conversation;

	private final MessageAssembler message;

	private final Alarm alarm;

	/** Holds the answer until the web server has sent it. */
	private final Lease answerLease;

	private boolean declared;

	HttpTransport(Loop loop, Conversations conversations, ConversationSettings settings) {
		this.loop = loop;
		this.dialect = settings.dialect();
		this.conversation = conversations.open(this, settings);
		this.message = new MessageAssembler(this.conversation, conversations.limits());
		this.answerLease = Lease.empty(this.conversation.account());
		Duration timeout = conversations.limits().messageTimeout();
		this.alarm = new Alarm(loop, () -> breakOff(
				Errors.past("message-timeout", "The body was not finished within " + timeout.toMillis() + " ms")));
		this.alarm.ringBy(loop.nanoTime() + timeout.toNanos());
	}

	/** Reads a body of a declared length, or of any if that is negative. */
	Mono<HttpAnswer> serve(Flux<byte[]> body, long length, TraceOrigin trace) {
		this.conversation.traceFrom(trace);
		this.message.start(false);
		this.declared = length >= 0;
		this.message.expect(Math.max(length, 0));
		this.message.stopWaitingForHead();
		this.conversation.proceed();
		if (!isDisposed()) {
			body.subscribe(this);
		}
		return this.answer.asMono();
	}

	/** Fails if the gateway gives up on an answer that is being sent. */
	Mono<Void> aborted() {
		return this.aborted.asMono();
	}

	/** Gives all back, once the answer has left or the caller has. */
	void end() {
		dispose();
		this.conversation.post(() -> {
			this.alarm.stop();
			this.message.discard();
			this.answerLease.close();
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
			this.message.stopWaitingForHead();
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
		breakOff("The body ends early");
	}

	private void breakOff(String problem) {
		this.conversation.post(() -> this.message.breakOff(BertError.protocol(2, problem)));
	}

	@Override
	public Loop loop() {
		return this.loop;
	}

	@Override
	public boolean isOneShot() {
		return true;
	}

	@Override
	public void send(EncodedResponse response) {
		dispose();
		this.answerLease.absorb(response.lease());
		this.answer
			.tryEmitValue(new HttpAnswer(HttpAnswer.statusOf(response.error()), ByteBuffer.wrap(response.bytes())));
	}

	@Override
	public void close(Ending ending) {
		dispose();
		if (this.answer.tryEmitValue(HttpAnswer.of(Errors.SHUTTING_DOWN, this.dialect)).isFailure()
				&& ending == Ending.ABORTED) {
			this.aborted.tryEmitError(new IOException("The gateway has given up on sending the answer"));
		}
	}

}
