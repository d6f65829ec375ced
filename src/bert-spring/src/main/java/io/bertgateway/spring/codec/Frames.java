package io.bertgateway.spring.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

import org.springframework.core.io.buffer.DataBufferLimitException;
import tools.jackson.core.exc.StreamReadException;

/** Cuts bytes that arrive in any pieces into terms, each after a length of four bytes. */
final class Frames {

	private static final int HEADER = Integer.BYTES;

	private final int maxSize;

	private ByteArrayOutputStream frame = new ByteArrayOutputStream();

	private int headerBytes;

	private long length;

	Frames(int maxSize) {
		this.maxSize = maxSize;
	}

	/** A term starts with 131 or 132, and no length under two gigabytes does. */
	static boolean startsFrame(byte first) {
		return first >= 0 && first < 0x20;
	}

	static byte[] frame(byte[] term) {
		return ByteBuffer.allocate(HEADER + term.length).putInt(term.length).put(term).array();
	}

	void split(byte[] piece, Consumer<byte[]> terms) {
		int at = 0;
		while (at < piece.length) {
			if (this.headerBytes < HEADER) {
				this.length = (this.length << 8) | (piece[at++] & 0xFF);
				if (++this.headerBytes < HEADER) {
					continue;
				}
				if (this.length > this.maxSize) {
					throw new DataBufferLimitException(
							"A term of " + this.length + " bytes is past the limit of " + this.maxSize);
				}
			}
			int count = (int) Math.min(piece.length - at, this.length - this.frame.size());
			this.frame.write(piece, at, count);
			at += count;
			if (this.frame.size() == this.length) {
				terms.accept(this.frame.toByteArray());
				this.frame = new ByteArrayOutputStream();
				this.headerBytes = 0;
				this.length = 0;
			}
		}
	}

	void finish() {
		if (this.headerBytes > 0) {
			throw new StreamReadException(null, "The body ends inside a length-prefixed term");
		}
	}

}
