package io.bertgateway.rpc.internal.exchange;

import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Mailbox;

/** A byte stream on its way from the peer to a function. It belongs to the loop. */
public final class RequestStream {

	private static final int MAX_WAITING = 256 * 1024;

	/**
	 * What a piece costs besides its bytes, so that tiny ones cannot outgrow the budget.
	 */
	private static final int OVERHEAD = 96;

	private final Queue<ByteBuffer> waiting = new ConcurrentLinkedQueue<>();

	private final Sinks.Many<ByteBuffer> pieces = Sinks.many().unicast().onBackpressureBuffer(this.waiting);

	private final Mailbox mailbox;

	private final Lease lease;

	private State state = State.FLOWING;

	private boolean moved;

	public RequestStream(Budget budget, Mailbox mailbox) {
		this.lease = Lease.empty(budget);
		this.mailbox = mailbox;
	}

	/** Returns the function's end of it. */
	public Flux<ByteBuffer> input() {
		return this.pieces.asFlux().doOnNext((piece) -> {
			int size = piece.remaining() + OVERHEAD;
			this.mailbox.post(() -> {
				this.moved = true;
				this.lease.shrink(size);
			});
		}).doOnCancel(this::discardSoon);
	}

	/** Takes a part of a chunk, and keeps the array. */
	public void offer(byte[] piece) {
		if (this.state != State.FLOWING) {
			return;
		}
		this.moved = true;
		if (this.lease.tryGrow((long) piece.length + OVERHEAD)) {
			this.pieces.tryEmitNext(ByteBuffer.wrap(piece));
		}
		else {
			discard(Errors.noMemory("the byte stream"));
		}
	}

	/** Takes the terminator. */
	public void complete() {
		this.state = State.ENDED;
		this.pieces.tryEmitComplete();
	}

	/** Ends a stream that lacks its terminator. A reader must not take it for whole. */
	public void breakOff(BertError error) {
		discard(error);
		this.state = State.ENDED;
	}

	/** Drops what waits and all that follows. */
	public void discard() {
		discard(BertError.protocol(400, "The call has ended before its byte stream was read"));
	}

	/** Does so from any thread. */
	void discardSoon() {
		this.mailbox.post(this::discard);
	}

	void discard(BertError error) {
		this.lease.close();
		if (this.state == State.FLOWING) {
			this.state = State.SKIPPING;
			this.pieces.tryEmitError(new Refusal(error));
			this.waiting.clear();
		}
	}

	/** Returns what the unread pieces hold, for a cast that outlives its exchange. */
	Lease lease() {
		return this.lease;
	}

	public boolean isFull() {
		return this.lease.size() >= MAX_WAITING;
	}

	/** Tells whether chunks still come although nobody reads them. */
	public boolean isSkipping() {
		return this.state == State.SKIPPING;
	}

	boolean isFlowing() {
		return this.state == State.FLOWING;
	}

	boolean isEnded() {
		return this.state == State.ENDED;
	}

	/** Tells whether a piece has come or gone since this was last asked. */
	boolean hasMoved() {
		boolean moved = this.moved;
		this.moved = false;
		return moved;
	}

	private enum State {

		FLOWING, SKIPPING, ENDED

	}

}
