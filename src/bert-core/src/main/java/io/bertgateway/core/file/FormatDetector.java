package io.bertgateway.core.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermException;

/** Looks at no more bytes than it must, since more may be slow to come down a pipe. */
final class FormatDetector {

	/** More than a varint of two bytes can say. */
	private static final int LONGEST_TRIAL = 1 << 14;

	private final InputStream in;

	FormatDetector(InputStream in) {
		this.in = in;
	}

	@Nullable TermFileFormat detect() throws IOException {
		int first = byteAt(0);
		if (first < 0) {
			return TermFileFormat.PLAIN;
		}
		if (first == 1 && ByteBuffer.wrap(Arrays.copyOf(head(4), 4)).getInt() == DiskLogLayout.FILE_MARK) {
			return TermFileFormat.DISK_LOG;
		}
		long length = 0;
		int start = 0;
		// The second byte of a plain term is a tag, so it has no high bit and ends this.
		for (int part = 0x80; part >= 0x80 && start < Records.MAX_VARINT_SIZE; start++) {
			part = byteAt(start);
			length |= (long) (part & 0x7F) << (7 * start);
		}
		boolean likeBert2 = length > 1 && isVersion(byteAt(start));
		// A varint may start with 131 too, so a short record has to prove itself.
		if (likeBert2 && (length >= LONGEST_TRIAL || isTerm(start, (int) length))) {
			return TermFileFormat.BERT2;
		}
		if (isVersion(first)) {
			return TermFileFormat.PLAIN;
		}
		if (first < 0x80 && isVersion(byteAt(Integer.BYTES))) {
			return TermFileFormat.BERP;
		}
		return likeBert2 ? TermFileFormat.BERT2 : null;
	}

	private boolean isTerm(int start, int length) throws IOException {
		byte[] head = head(start + length);
		if (head.length < start + length) {
			return false;
		}
		try (TermCursor cursor = BertReader.builder().limits(Limits.NONE).build().cursor(head, start, length)) {
			cursor.next();
			cursor.skip();
			return !cursor.hasNextMessage();
		}
		catch (TermException ex) {
			return false;
		}
	}

	private static boolean isVersion(int value) {
		return value == 131 || value == 132;
	}

	private int byteAt(int index) throws IOException {
		byte[] head = head(index + 1);
		return (index < head.length) ? Byte.toUnsignedInt(head[index]) : -1;
	}

	private byte[] head(int length) throws IOException {
		this.in.mark(length);
		byte[] head = this.in.readNBytes(length);
		this.in.reset();
		return head;
	}

}
