package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.exchange.RequestStream;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Deadline;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * The packets that wait for admission, while a login runs or the peer does not read, and
 * the byte stream that is arriving.
 */
final class Inbox {

	private static final Request MISPLACED_STREAM = new Request.BadInfo(
			BertError.protocol(400, "Byte streams belong to plain requests on TCP"));

	private final Queue<Arrival> waiting = new ArrayDeque<>(0);

	private final Transport transport;

	private final Supplier<RequestStream> streams;

	private final Deadline skipping;

	private boolean streamAnnounced;

	private @Nullable RequestStream stream;

	Inbox(Transport transport, Supplier<RequestStream> streams, Alarm alarm) {
		this.transport = transport;
		this.streams = streams;
		this.skipping = new Deadline(alarm);
	}

	/**
	 * Returns a packet with the stream that follows it, which must be known at once, and
	 * not on admission.
	 */
	Arrival noteStream(Arrival packet) {
		Arrival arrival = packet;
		if (arrival.request() instanceof Request.Stream) {
			boolean fits = arrival.id() == null && this.transport.carriesStreams();
			this.streamAnnounced |= fits;
			arrival = fits ? arrival : arrival.replacedBy(arrival.id(), MISPLACED_STREAM);
		}
		else if (this.streamAnnounced && arrival.id() == null && arrival.request().isAnswered()) {
			this.streamAnnounced = false;
			this.stream = this.streams.get();
			this.skipping.reset();
			arrival = arrival.followedBy(this.stream);
		}
		return arrival;
	}

	void add(Arrival packet) {
		this.waiting.add(packet);
	}

	Arrival remove() {
		return this.waiting.remove();
	}

	int size() {
		return this.waiting.size();
	}

	boolean isEmpty() {
		return this.waiting.isEmpty();
	}

	/** Returns the stream whose chunks come next, if any do. */
	@Nullable RequestStream stream() {
		return this.stream;
	}

	void endStream() {
		Objects.requireNonNull(this.stream).complete();
		this.stream = null;
	}

	void breakStream(BertError error) {
		RequestStream stream = this.stream;
		this.stream = null;
		if (stream != null) {
			stream.breakOff(error);
		}
	}

	/** Tells whether chunks that nobody reads have been coming for so long. */
	boolean hasSkippedFor(long nanos) {
		return this.stream != null && this.stream.isSkipping() && this.skipping.hasPassed(nanos);
	}

	void discard() {
		breakStream(BertError.protocol(400, "The connection has ended before the byte stream"));
		this.waiting.forEach(Arrival::discard);
		this.waiting.clear();
	}

}
