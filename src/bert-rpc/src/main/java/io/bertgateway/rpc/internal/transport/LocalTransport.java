package io.bertgateway.rpc.internal.transport;

import org.reactivestreams.Publisher;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.conversation.Ending;
import io.bertgateway.rpc.internal.conversation.Transport;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.module.Identity;

/** A conversation without a socket. Terms still pass through their bytes. */
public final class LocalTransport extends BaseSubscriber<Term> implements Transport {

	private final Loop loop;

	private final FluxSink<Term> answers;

	private final Conversation conversation;

	private final BertWriter writer;

	private final BertReader reader = BertReader.builder().limits(Limits.NONE).build();

	private LocalTransport(Loop loop, Conversations conversations, Identity identity, Dialect dialect,
			FluxSink<Term> answers) {
		this.loop = loop;
		this.answers = answers;
		this.writer = BertWriter.builder().dialect(dialect).limits(Limits.NONE).build();
		this.conversation = conversations.open(this, ConversationSettings.of("local", null, identity, dialect));
	}

	public static Flux<Term> converse(Loop loop, Conversations conversations, Identity identity, Dialect dialect,
			Publisher<Term> packets) {
		return Flux.create((answers) -> loop.execute(() -> {
			LocalTransport transport = new LocalTransport(loop, conversations, identity, dialect, answers);
			answers.onDispose(() -> {
				transport.dispose();
				transport.conversation.post(transport.conversation::closed);
			});
			packets.subscribe(transport);
			transport.conversation.proceed();
		}));
	}

	@Override
	protected void hookOnNext(Term packet) {
		byte[] bytes = this.writer.write(packet);
		this.conversation.post(() -> {
			this.conversation.receive(bytes, bytes.length, false);
			this.conversation.proceed();
		});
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
	public Loop loop() {
		return this.loop;
	}

	@Override
	public void send(EncodedResponse response) {
		response.lease().close();
		this.answers.next(this.reader.read(response.bytes()));
	}

	@Override
	public void close(Ending ending) {
		this.answers.complete();
	}

}
