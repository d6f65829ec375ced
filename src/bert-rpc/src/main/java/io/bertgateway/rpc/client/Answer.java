package io.bertgateway.rpc.client;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.ErrorReader;

/** Gathers what a server sends for one call. */
final class Answer {

	private final BertRequest request;

	private final int maxSize;

	private List<Term> cacheOptions = List.of();

	private boolean valid;

	private @Nullable Term result;

	private @Nullable ByteArrayOutputStream stream;

	Answer(BertRequest request, int maxSize) {
		this.request = request;
		this.maxSize = maxSize;
	}

	void add(Object item) {
		if (item instanceof ByteBuffer piece) {
			addPiece(piece);
			return;
		}
		Term packet = (Term) item;
		if (Packets.is(packet, "reply", 2)) {
			this.result = Packets.field(packet, 1);
		}
		else if (Packets.isInfo(packet, "cache")) {
			this.cacheOptions = ErrorReader.elements(Packets.field(packet, 2));
		}
		else if (Packets.isInfo(packet, "valid")) {
			this.valid = true;
		}
		else if (Packets.isInfo(packet, "stream")) {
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

	@Nullable Term cacheOption(String name) {
		return this.cacheOptions.stream()
			.filter((option) -> Packets.is(option, name, 2))
			.map((option) -> Packets.field(option, 1))
			.findFirst()
			.orElse(null);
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
