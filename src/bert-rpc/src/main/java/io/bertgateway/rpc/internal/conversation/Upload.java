package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/**
 * A request stream on its way from the wire to a function. It belongs to the event loop.
 */
final class Upload {

	private static final int MAX_WAITING = 256 * 1024;

	/**
	 * What a piece costs besides its bytes, so that tiny chunks cannot outgrow the
	 * budget.
	 */
	private static final int OVERHEAD = 96;

	private final Sinks.Many<ByteBuffer> pieces = Sinks.many().unicast().onBackpressureBuffer();

	private final Conversation conversation;

	private long waiting;

	private long progressAt = System.nanoTime();

	private boolean discarding;

	private boolean ended;

	Upload(Conversation conversation) {
		this.conversation = conversation;
	}

	Flux<ByteBuffer> input() {
		return this.pieces.asFlux().doOnNext((piece) -> {
			int size = piece.remaining() + OVERHEAD;
			this.conversation.post(() -> taken(size));
		}).doOnCancel(() -> this.conversation.post(this::discard));
	}

	private void taken(int size) {
		if (!this.discarding) {
			this.progressAt = System.nanoTime();
			this.waiting -= size;
			this.conversation.account().release(size);
		}
	}

	void offer(byte[] piece) {
		this.progressAt = System.nanoTime();
		if (this.discarding) {
			return;
		}
		if (this.conversation.account().tryCharge(piece.length + OVERHEAD)) {
			this.waiting += piece.length + OVERHEAD;
			this.pieces.tryEmitNext(ByteBuffer.wrap(piece));
		}
		else {
			discard(Errors.noMemory("the byte stream"));
		}
	}

	void complete() {
		this.ended = true;
		this.pieces.tryEmitComplete();
	}

	/** Ends a stream that lacks its terminator. A reader must not take it for whole. */
	void breakOff(BertError error) {
		this.ended = true;
		discard(error);
	}

	void discard() {
		discard(BertError.protocol(400, "The call has ended before its byte stream was read"));
	}

	private void discard(BertError error) {
		if (!this.discarding) {
			this.discarding = true;
			this.conversation.account().release(this.waiting);
			this.waiting = 0;
			this.pieces.tryEmitError(new Refusal(error));
		}
	}

	/** Stops charging an ended stream, and returns what its unread pieces hold. */
	long handOver() {
		long charge = this.waiting;
		this.waiting = 0;
		this.discarding = true;
		return charge;
	}

	boolean isFull() {
		return this.waiting >= MAX_WAITING;
	}

	boolean isEnded() {
		return this.ended;
	}

	long progressAt() {
		return this.progressAt;
	}

}
