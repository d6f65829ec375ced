package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/**
 * Sends a response stream. Its header waits for the first chunk, so that a failure before
 * then is an ordinary error.
 */
final class DownloadRelay extends Relay<ByteBuffer> {

	private static final int WINDOW = 8;

	DownloadRelay(Job job) {
		super(job);
	}

	@Override
	long window() {
		return canTake() ? WINDOW : 0;
	}

	@Override
	boolean canTake() {
		return this.job.outlet().takesChunks();
	}

	@Override
	void take(ByteBuffer chunk) {
		// An empty chunk would end the stream.
		if (chunk.hasRemaining()) {
			start();
			this.job.noteProgress();
			if (!this.job.outlet().trySendChunk(chunk.duplicate())) {
				throw new Refusal(Errors.noMemory("the byte stream"));
			}
		}
	}

	@Override
	Answer finish() {
		start();
		this.job.outlet().endStream();
		return Answer.NONE;
	}

	private void start() {
		if (!this.job.outlet().isStreaming()) {
			this.job.outlet()
				.startStream(new Answer(this.job.encode(Answers.info("stream")),
						this.job.encode(Term.tuple(Answers.REPLY, ListTerm.EMPTY)), null, false));
		}
	}

}
