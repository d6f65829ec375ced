package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.concurrent.TimeUnit;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;

/**
 * The signs of life for a page, which sees neither a WebSocket's own pings nor the bytes
 * of an unfinished message. Once it has sent {@code {mux, Id, {ping}}}, it gets large
 * messages in parts, and pongs while a message of its own is arriving.
 */
public final class Heartbeat implements PingListener {

	private static final int PART_SIZE = 32 * 1024;

	private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final BertWriter WRITER = BertWriter.of(Dialect.BROWSER);

	private final Transport transport;

	private final Budget budget;

	private final Messages messages;

	/** The Id of the latest ping. */
	private @Nullable Term id;

	private boolean text;

	private long pongedAt;

	/**
	 * Creates the heartbeat of a WebSocket, which must pass all responses through it.
	 * @param budget the account of its conversation
	 */
	public Heartbeat(Transport transport, Budget budget, Messages messages) {
		this.transport = transport;
		this.budget = budget;
		this.messages = messages;
	}

	/** Notes that bytes of a message have come, and more are to follow. */
	public void receiving() {
		Term id = this.id;
		if (id != null && this.transport.loop().nanoTime() - this.pongedAt >= PROGRESS_NANOS) {
			pong(id, this.text);
		}
	}

	/** Sends a response, in parts if it is large and the peer knows them. */
	public void send(EncodedResponse response) {
		byte[] bytes = response.bytes();
		int start = 0;
		if (this.id != null && bytes.length > PART_SIZE) {
			send(Term.tuple(Term.atom("parts"), Term.integer((bytes.length - 1) / PART_SIZE + 1)), response.text());
			for (; bytes.length - start > PART_SIZE; start += PART_SIZE) {
				this.messages.send(ByteBuffer.wrap(bytes, start, PART_SIZE), response.text(), Lease.empty(this.budget));
			}
		}
		// The parts share one array, which is held until the last has left.
		this.messages.send(ByteBuffer.wrap(bytes, start, bytes.length - start), response.text(), response.lease());
	}

	@Override
	public void pong(Term id, boolean text) {
		this.id = id;
		this.text = text;
		this.pongedAt = this.transport.loop().nanoTime();
		// What waits to be read is a sign of life already.
		if (this.transport.isWritable()) {
			send(Term.tuple(Term.atom("mux"), id, Term.tuple(Term.atom("pong"))), text);
		}
	}

	private void send(Term packet, boolean text) {
		byte[] term = WRITER.write(packet);
		byte[] bytes = text ? Base64.getEncoder().encode(term) : term;
		this.messages.send(ByteBuffer.wrap(bytes), text, Lease.force(this.budget, bytes.length));
	}

	/** The messages of a WebSocket. */
	@FunctionalInterface
	public interface Messages {

		/** Sends one, and closes its lease once it has left or never will. */
		void send(ByteBuffer payload, boolean text, Lease lease);

	}

}
