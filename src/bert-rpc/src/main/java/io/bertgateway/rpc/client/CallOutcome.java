package io.bertgateway.rpc.client;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.protocol.Response;

/** Gathers what a server sends for one call. */
final class CallOutcome {

	private final BertRequest request;

	private final int maxSize;

	private Response.@Nullable Cache caching;

	private boolean valid;

	private @Nullable Term result;

	private @Nullable ByteArrayOutputStream stream;

	CallOutcome(BertRequest request, int maxSize) {
		this.request = request;
		this.maxSize = maxSize;
	}

	void add(AnswerPart part) {
		Response packet = part.response();
		if (part instanceof AnswerPart.Chunk chunk) {
			addPiece(chunk.bytes());
		}
		else if (packet instanceof Response.Reply reply) {
			this.result = reply.result();
		}
		else if (packet instanceof Response.Cache cache) {
			this.caching = cache;
		}
		else if (packet instanceof Response.Valid) {
			this.valid = true;
		}
		else if (packet instanceof Response.Stream) {
			this.stream = new ByteArrayOutputStream();
		}
	}

	private void addPiece(ByteBuffer piece) {
		ByteArrayOutputStream bytes = Objects.requireNonNull(this.stream);
		if (piece.remaining() > this.maxSize - bytes.size()) {
			throw new BertConnectionException(this.request + " answered with a byte stream of more than " + this.maxSize
					+ " bytes (max-message-size): read it with download()", true, null);
		}
		bytes.write(piece.array(), piece.arrayOffset() + piece.position(), piece.remaining());
	}

	/** Tells whether the server said that the client's copy is still good. */
	boolean confirmsCopy() {
		return this.valid && this.result == null;
	}

	Response.@Nullable Cache caching() {
		return this.caching;
	}

	Term result() {
		if (this.result != null) {
			return this.result;
		}
		if (this.stream != null) {
			return Term.binary(this.stream.toByteArray());
		}
		throw new BertConnectionException(this.request + " was answered with {noreply}, which belongs to a cast", true,
				null);
	}

}
