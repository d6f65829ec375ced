package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.VirtualLoop;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** A transport without a socket, whose peer reads only when a test lets it. */
final class FakeTransport implements Transport {

	final List<Term> answers = new ArrayList<>();

	final Conversation conversation;

	/** The conversation's last word on how to close. */
	Ending ending;

	private final Queue<Runnable> unread = new ArrayDeque<>();

	private final List<Lease> unsent = new ArrayList<>();

	private final VirtualLoop loop;

	private boolean peerReads = true;

	FakeTransport(VirtualLoop loop, Gateway gateway, Identity identity) {
		this.loop = loop;
		this.conversation = GatewayInternals.of(gateway)
			.conversations()
			.open(this, ConversationSettings.of("fake", null, identity, Dialect.ERLANG));
	}

	/** Has packets arrive, given as Erlang text. */
	FakeTransport deliver(String... packets) {
		for (String packet : packets) {
			queue(RawClient.encode(erl(packet)));
		}
		return turn();
	}

	void queue(byte[] message) {
		this.unread.add(() -> this.conversation.receive(message, message.length, false));
	}

	/** Has a chunk of a request stream arrive. An empty one ends the stream. */
	FakeTransport deliverChunk(int length) {
		this.unread
			.add((length > 0) ? () -> this.conversation.receiveChunk(new byte[length]) : this.conversation::endStream);
		return turn();
	}

	FakeTransport stopSending() {
		this.unread.add(() -> this.conversation.endInput(Ending.FINISHED));
		return turn();
	}

	FakeTransport setPeerReads(boolean reads) {
		this.peerReads = reads;
		if (reads) {
			dropUnsent();
		}
		return turn();
	}

	void disconnect() {
		this.conversation.closed();
		dropUnsent();
		this.loop.run();
	}

	private void dropUnsent() {
		this.unsent.forEach(Lease::close);
		this.unsent.clear();
	}

	FakeTransport turn() {
		flush();
		this.loop.run();
		return this;
	}

	int unread() {
		return this.unread.size();
	}

	/** Returns the answers since it was last asked, with errors as "server 2". */
	List<String> takeAnswers() {
		this.loop.run();
		List<String> texts = this.answers.stream().map(FakeTransport::textOf).toList();
		this.answers.clear();
		return texts;
	}

	private static String textOf(Term answer) {
		TupleTerm packet = answer.asTuple();
		if (packet.isTagged("mux", 3)) {
			return packet.get(1) + ": " + textOf(packet.get(2));
		}
		return packet.isTagged("error", 2) ? RawClient.errorOf(packet) : packet.toString().replace(" ", "");
	}

	@Override
	public void flush() {
		do {
			while (!this.unread.isEmpty() && this.conversation.wantsInput()) {
				this.unread.remove().run();
			}
			this.conversation.proceed();
		}
		while (!this.unread.isEmpty() && this.conversation.wantsInput());
	}

	@Override
	public Loop loop() {
		return this.loop;
	}

	@Override
	public boolean carriesStreams() {
		return true;
	}

	@Override
	public boolean isWritable() {
		return this.unsent.isEmpty();
	}

	@Override
	public void send(EncodedResponse response) {
		assertThat(this.ending).as("the ending before an answer").isNull();
		this.answers.add(RawClient.decode(response.bytes()));
		hold(response.lease());
	}

	@Override
	public void sendChunk(ByteBuffer chunk, Lease lease) {
		hold(lease);
	}

	private void hold(Lease lease) {
		if (this.peerReads) {
			lease.close();
		}
		else {
			this.unsent.add(lease);
		}
	}

	@Override
	public void close(Ending ending) {
		this.ending = ending;
	}

}
