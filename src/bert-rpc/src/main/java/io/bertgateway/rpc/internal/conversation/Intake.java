package io.bertgateway.rpc.internal.conversation;

import java.util.Objects;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;

/** Turns what a transport has cut out of its bytes into packets and request streams. */
public final class Intake {

	private static final int VERSION_2 = 132;

	/** An estimate of the heap that a request takes besides its terms. */
	private static final int HEAP_PER_REQUEST = 400;

	private final Conversation conversation;

	private final BertReader reader;

	private final MemoryBudget.Account account;

	private final LongConsumer allocation = this::allocate;

	private long allocated;

	private long totalAllocated;

	private boolean streamAnnounced;

	private @Nullable Upload upload;

	Intake(Conversation conversation, BertReader reader, MemoryBudget.Account account) {
		this.conversation = conversation;
		this.reader = reader;
		this.account = account;
	}

	/** Takes one message. The array is not kept. */
	public void message(byte[] bytes, int length, boolean text) {
		Packet packet = new Packet(text);
		packet.version2 = length > 0 && (bytes[0] & 0xFF) == VERSION_2;
		this.allocated = 0;
		try {
			packet.parse(this.reader.read(bytes, 0, length, this.allocation));
			packet.charge = this.allocated;
			this.allocated = 0;
		}
		catch (LimitExceededException ex) {
			packet.error = Errors.of(ex);
		}
		catch (TermException ex) {
			packet.error = BertError.protocol(2, String.valueOf(ex.getMessage()));
		}
		catch (Refusal ex) {
			packet.error = ex.error();
		}
		if (this.allocated > 0) {
			this.account.release(this.allocated);
		}
		arrive(packet);
	}

	private void allocate(long bytes) {
		if (!this.account.tryCharge(bytes)) {
			throw new Refusal(Errors.noMemory("the terms of this request"));
		}
		this.allocated += bytes;
		this.totalAllocated += bytes;
	}

	/** Takes the place of a message that the transport could not take. */
	public void refuse(BertError error, boolean text) {
		Packet packet = new Packet(text);
		packet.error = error;
		arrive(packet);
	}

	private void arrive(Packet packet) {
		this.account.charge(HEAP_PER_REQUEST);
		packet.charge += HEAP_PER_REQUEST;
		if (packet.id == null && this.conversation.carriesStreams()) {
			if (packet.isInfo("stream")) {
				this.streamAnnounced |= Packet.elementsOf(packet.fields.get(2)) != null;
			}
			else if (this.streamAnnounced && packet.isAnswered()) {
				this.streamAnnounced = false;
				this.upload = new Upload(this.conversation);
				packet.upload = this.upload;
			}
		}
		this.conversation.arrive(packet);
	}

	/** Tells whether the next bytes are the chunks of a request stream. */
	public boolean expectsChunks() {
		return this.upload != null;
	}

	/** Takes a part of a chunk, and keeps the array. */
	public void piece(byte[] bytes) {
		Objects.requireNonNull(this.upload).offer(bytes);
	}

	public void endOfStream() {
		Objects.requireNonNull(this.upload).complete();
		this.upload = null;
	}

	/** Ends a request stream, if one is under way, as broken. */
	public void breakStream(BertError error) {
		if (this.upload != null) {
			this.upload.breakOff(error);
			this.upload = null;
		}
	}

	/** Tells whether the transport should go on reading. */
	public boolean wantsInput() {
		return (this.upload != null) ? !this.upload.isFull() : this.conversation.wantsRequests();
	}

	/** Returns a measure of all the decoding that this connection has caused. */
	public long work() {
		return this.totalAllocated;
	}

}
