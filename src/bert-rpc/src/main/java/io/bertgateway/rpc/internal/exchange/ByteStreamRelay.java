package io.bertgateway.rpc.internal.exchange;

import java.nio.ByteBuffer;

import io.bertgateway.core.ListTerm;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * Sends a response stream. Its header waits for the first chunk, so that a failure before
 * then is an ordinary error.
 */
final class ByteStreamRelay extends Relay<ByteBuffer, ByteStreamRelay.Chunk> {

	private static final int WINDOW = 8;

	ByteStreamRelay(ResponseEncoder encoder, Execution execution, Runnable onArrival) {
		super(encoder, execution, onArrival);
	}

	@Override
	Chunk lease(ByteBuffer bytes) {
		Lease lease = Lease.tryOf(this.encoder.context().budget(), bytes.remaining());
		if (lease == null) {
			throw new Refusal(Errors.noMemory("the byte stream"));
		}
		return new Chunk(bytes.duplicate(), lease);
	}

	@Override
	void release(Chunk chunk) {
		chunk.lease().close();
	}

	@Override
	boolean canPass() {
		return outlet().sink().isWritable();
	}

	@Override
	void pass(Chunk chunk) {
		// An empty chunk would end the stream.
		if (chunk.bytes().hasRemaining()) {
			start();
			noteMovement();
			outlet().sink().sendChunk(chunk.bytes(), chunk.lease());
		}
	}

	@Override
	long window() {
		return canPass() ? WINDOW : 0;
	}

	@Override
	Conclusion finish() {
		start();
		outlet().endStream();
		return Conclusion.NOTHING;
	}

	private void start() {
		if (!outlet().isStreaming()) {
			outlet().startStream(this.encoder.pair(new Response.Stream(), new Response.Reply(ListTerm.EMPTY)));
		}
	}

	record Chunk(ByteBuffer bytes, Lease lease) {
	}

}
