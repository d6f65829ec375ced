package io.bertgateway.rpc.internal.exchange;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;

/**
 * The way out that the exchanges of a conversation share. A response stream has it to
 * itself until it ends.
 */
public final class Outlet {

	private final ResponseSink sink;

	private final Consumer<EncodedResponse> sender;

	private final List<Conclusion> deferred = new ArrayList<>(0);

	private boolean streaming;

	public Outlet(ResponseSink sink) {
		this.sink = sink;
		this.sender = sink::send;
	}

	/** Tells whether more messages are welcome. */
	public boolean isFree() {
		return !this.streaming && this.sink.isWritable();
	}

	/** Drops what waits for a stream that will never end. */
	public void discard() {
		this.deferred.forEach(Conclusion::discard);
		this.deferred.clear();
	}

	ResponseSink sink() {
		return this.sink;
	}

	void send(Conclusion conclusion) {
		if (this.streaming) {
			this.deferred.add(conclusion);
		}
		else {
			conclusion.forEach(this.sender);
		}
	}

	boolean isStreaming() {
		return this.streaming;
	}

	void startStream(Conclusion header) {
		send(header);
		this.streaming = true;
	}

	void endStream() {
		this.sink.sendChunk(ByteBuffer.allocate(0), Lease.empty(Budget.UNLIMITED));
		this.streaming = false;
		this.deferred.forEach(this::send);
		this.deferred.clear();
	}

}
