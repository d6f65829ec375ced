package io.bertgateway.core.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

import io.bertgateway.core.IncompleteTermException;
import io.bertgateway.core.MalformedTermException;

/** A file's terms without their framing. It seems to end at the end of each record. */
final class Records extends InputStream {

	static final int MAX_VARINT_SIZE = 8;

	private final PushbackInputStream in;

	private final TermFileFormat format;

	private long offset;

	private long framing;

	private long remaining;

	Records(InputStream in, TermFileFormat format) {
		this.in = new PushbackInputStream(in, 2);
		this.format = format;
		this.remaining = (format == TermFileFormat.PLAIN) ? Long.MAX_VALUE : 0;
	}

	/** Returns how many bytes of framing have been passed. */
	long framing() {
		return this.framing;
	}

	/** Returns how many bytes the record still owes. */
	long remaining() {
		return this.remaining;
	}

	/** Moves into the next record, or returns false if the file ends before it. */
	boolean next() throws IOException {
		if (this.format == TermFileFormat.DISK_LOG && this.offset == 0) {
			readLogHeader();
		}
		long start = this.offset;
		int first = this.in.read();
		if (first < 0 || isLastLineBreak(first)) {
			return false;
		}
		this.offset++;
		this.framing++;
		this.remaining = (this.format == TermFileFormat.BERT2) ? varint(first, start)
				: ((long) first << 24) | number(3);
		if (this.format == TermFileFormat.DISK_LOG) {
			readItemHeader(start);
		}
		if (this.remaining == 0) {
			throw new MalformedTermException("The record is empty", start);
		}
		return true;
	}

	/** In a .bert2 file, such a byte is also the length of a record that is cut off. */
	private boolean isLastLineBreak(int first) throws IOException {
		if (this.format != TermFileFormat.BERP || this.offset == 0 || (first != '\n' && first != '\r')) {
			return false;
		}
		byte[] rest = this.in.readNBytes(2);
		this.in.unread(rest);
		return rest.length == 0 || (first == '\r' && rest.length == 1 && rest[0] == '\n');
	}

	private void readLogHeader() throws IOException {
		if (number(4) != DiskLogLayout.FILE_MARK) {
			throw new MalformedTermException("A disk_log starts with the bytes 1,2,3,4", 0);
		}
		long status = number(4);
		if (status != DiskLogLayout.OPEN && status != DiskLogLayout.CLOSED) {
			throw new MalformedTermException("The disk_log is marked neither open nor closed", 4);
		}
	}

	private void readItemHeader(long start) throws IOException {
		long mark = number(4);
		if (mark != DiskLogLayout.ITEM_MARK && mark != DiskLogLayout.OLD_ITEM_MARK) {
			throw new MalformedTermException("The disk_log item lacks its mark", start + 4);
		}
		if (mark == DiskLogLayout.ITEM_MARK && this.remaining >= DiskLogLayout.DIGEST_THRESHOLD) {
			for (byte expected : DiskLogLayout.digest((int) this.remaining)) {
				if ((byte) number(1) != expected) {
					throw new MalformedTermException("The size of the disk_log item does not match its MD5", start);
				}
			}
		}
	}

	private long varint(int first, long start) throws IOException {
		long value = first & 0x7F;
		long part = first;
		for (int i = 1; part >= 0x80; i++) {
			if (i == MAX_VARINT_SIZE) {
				throw new MalformedTermException("The record's length has more than 8 bytes", start);
			}
			part = number(1);
			value |= (part & 0x7F) << (7 * i);
		}
		return value;
	}

	private long number(int size) throws IOException {
		long value = 0;
		for (int i = 0; i < size; i++) {
			int part = this.in.read();
			if (part < 0) {
				throw new IncompleteTermException("The input ends inside a header", this.offset);
			}
			this.offset++;
			this.framing++;
			value = (value << 8) | part;
		}
		return value;
	}

	@Override
	public int read() throws IOException {
		byte[] one = new byte[1];
		return (read(one, 0, 1) < 0) ? -1 : Byte.toUnsignedInt(one[0]);
	}

	@Override
	public int read(byte[] target, int at, int length) throws IOException {
		int count = (this.remaining == 0) ? -1 : this.in.read(target, at, (int) Math.min(length, this.remaining));
		if (count > 0) {
			this.offset += count;
			this.remaining -= count;
		}
		return count;
	}

	@Override
	public void close() throws IOException {
		this.in.close();
	}

}
