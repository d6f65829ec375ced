package io.bertgateway.rpc.internal.transport;

import java.util.Set;

import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Wire;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.module.Identity;

/** A conversation without a socket. Terms still pass through their bytes. */
public final class LocalTransport extends BaseSubscriber<Term> implements Wire {

	private final EventExecutor loop;

	private final FluxSink<Term> answers;

	private final Conversation conversation;

	private final BertWriter writer;

	private final BertReader reader = BertReader.builder().limits(Limits.NONE).build();

	private LocalTransport(EventExecutor loop, Conversations conversations, Caller caller, Dialect dialect,
			FluxSink<Term> answers) {
		this.loop = loop;
		this.answers = answers;
		this.writer = BertWriter.builder().dialect(dialect).limits(Limits.NONE).build();
		this.conversation = conversations.open(this, caller, dialect, false);
	}

	public static Flux<Term> converse(EventExecutor loop, Conversations conversations, Identity identity,
			Dialect dialect, Publisher<Term> packets) {
		return Flux.create((answers) -> loop.execute(() -> {
			LocalTransport transport = new LocalTransport(loop, conversations,
					new Caller("local", null, Set.of(), identity), dialect, answers);
			answers.onDispose(() -> {
				transport.dispose();
				transport.conversation.post(transport.conversation::closed);
			});
			packets.subscribe(transport);
			transport.wake();
		}));
	}

	@Override
	protected void hookOnNext(Term packet) {
		byte[] bytes = this.writer.write(packet);
		this.conversation.post(() -> this.conversation.intake().message(bytes, bytes.length, false));
	}

	@Override
	protected void hookOnComplete() {
		this.conversation.post(() -> this.conversation.endInput(Ending.FINISHED));
	}

	@Override
	protected void hookOnError(Throwable failure) {
		this.answers.error(failure);
	}

	@Override
	public EventExecutor loop() {
		return this.loop;
	}

	@Override
	public void send(byte[] message, boolean text, @Nullable BertError error) {
		this.conversation.account().release(message.length);
		this.answers.next(this.reader.read(message));
	}

	@Override
	public void wake() {
		this.conversation.advance();
	}

	@Override
	public void close(Ending ending) {
		this.answers.complete();
	}

}
