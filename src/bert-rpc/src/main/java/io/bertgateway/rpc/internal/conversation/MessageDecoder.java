package io.bertgateway.rpc.internal.conversation;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.TermSize;
import io.bertgateway.rpc.internal.protocol.Envelope;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;

/** Turns the messages of one conversation into leased packets. */
final class MessageDecoder {

	/** An estimate of the heap that a request takes besides its terms. */
	static final int HEAP_PER_REQUEST = 400;

	private static final int VERSION_2 = 132;

	private static final int COMPRESSED = 80;

	private final BertReader reader;

	private final Account account;

	private long work;

	MessageDecoder(BertReader reader, Account account) {
		this.reader = reader;
		this.account = account;
	}

	/** Returns a measure of all the decoding so far. */
	long work() {
		return this.work;
	}

	Arrival decode(byte[] bytes, int length, boolean text) {
		Lease lease = Lease.empty(this.account);
		BertError error;
		try {
			boolean small = length <= Account.ALLOWANCE && (length < 2 || bytes[1] != COMPRESSED);
			Envelope<Request> packet = small ? readSmall(bytes, length, lease) : readLarge(bytes, length, lease);
			this.work += lease.size();
			return new Arrival(packet.id(), packet.packet(), lease, text, isVersion2(bytes, length), null);
		}
		catch (TermException ex) {
			error = Errors.unreadable(ex);
		}
		catch (Refusal ex) {
			error = ex.error();
		}
		this.work += lease.size();
		lease.close();
		return unreadable(bytes, length, error, text);
	}

	/**
	 * The reader would reserve for the worst case, which a login's token must not be
	 * refused for. A loop decodes one message at a time, so a small one is measured
	 * after.
	 */
	private Envelope<Request> readSmall(byte[] bytes, int length, Lease lease) {
		Term term = this.reader.read(bytes, 0, length);
		Envelope<Request> packet = Requests.read(term);
		if (lease.tryGrow(HEAP_PER_REQUEST + TermSize.onHeap(term, length))) {
			return packet;
		}
		// What holds no terms goes on: a cancel frees memory, and a stream is framing.
		lease.forceGrow(HEAP_PER_REQUEST);
		Request request = packet.packet();
		if (request instanceof Request.Invocation) {
			request = new Request.Invalid(Errors.NO_ROOM_FOR_TERMS);
		}
		else if (request instanceof Request.Callback || request instanceof Request.Trace) {
			request = new Request.BadInfo(Errors.NO_ROOM_FOR_TERMS);
		}
		return new Envelope<>(packet.id(), request);
	}

	private Envelope<Request> readLarge(byte[] bytes, int length, Lease lease) {
		lease.forceGrow(HEAP_PER_REQUEST);
		return Requests.read(this.reader.read(bytes, 0, length, (heap) -> {
			if (!lease.tryGrow(heap)) {
				throw new Refusal(Errors.NO_ROOM_FOR_TERMS);
			}
		}));
	}

	/** Returns what stands for a message of which only the first bytes may be known. */
	Arrival unreadable(byte[] head, int length, BertError error, boolean text) {
		Envelope<Request> packet = Requests.unreadable(head, length, error);
		return new Arrival(packet.id(), packet.packet(), Lease.force(this.account, HEAP_PER_REQUEST), text,
				isVersion2(head, length), null);
	}

	private static boolean isVersion2(byte[] bytes, int length) {
		return length > 0 && (bytes[0] & 0xFF) == VERSION_2;
	}

}
