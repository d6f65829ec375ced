package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A conversation's way out. A response stream has it to itself until it ends. */
final class Outlet {

	private final Wire wire;

	private final MemoryBudget.Account account;

	private final List<Runnable> deferred = new ArrayList<>(0);

	private boolean streaming;

	Outlet(Wire wire, MemoryBudget.Account account) {
		this.wire = wire;
		this.account = account;
	}

	/** Tells whether more messages are welcome. */
	boolean isFree() {
		return !this.streaming && this.wire.isWritable();
	}

	boolean takesChunks() {
		return this.wire.isWritable();
	}

	/**
	 * Sends an answer, unless the gateway has no room for it. An error always has room.
	 */
	boolean trySend(Answer answer, boolean text) {
		if (answer.error() != null) {
			this.account.charge(answer.size());
		}
		else if (!this.account.tryCharge(answer.size())) {
			return false;
		}
		if (this.streaming) {
			this.deferred.add(() -> write(answer, text));
		}
		else {
			write(answer, text);
		}
		return true;
	}

	private void write(Answer answer, boolean text) {
		byte[] info = answer.info();
		if (info != null) {
			this.wire.send(info, text, null);
		}
		if (answer.message().length > 0) {
			this.wire.send(answer.message(), text, answer.error());
		}
	}

	/** Sends a message that has been charged. The outlet must be free. */
	void sendCharged(byte[] message, boolean text) {
		this.wire.send(message, text, null);
	}

	boolean isStreaming() {
		return this.streaming;
	}

	void startStream(Answer header) {
		this.account.charge(header.size());
		write(header, false);
		this.streaming = true;
	}

	boolean trySendChunk(ByteBuffer chunk) {
		if (!this.account.tryCharge(chunk.remaining())) {
			return false;
		}
		this.wire.sendChunk(chunk);
		return true;
	}

	void endStream() {
		this.wire.sendChunk(ByteBuffer.allocate(0));
		this.streaming = false;
		this.deferred.forEach(Runnable::run);
		this.deferred.clear();
	}

}
