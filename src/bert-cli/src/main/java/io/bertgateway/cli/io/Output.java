package io.bertgateway.cli.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A buffer in front of standard output. What was written since {@link #hold} stays in it,
 * and can still be changed. Positions count from the first byte ever written.
 */
public final class Output extends OutputStream {

	private static final long NOT_HELD = Long.MAX_VALUE;

	private static final int CAPACITY = 1 << 16;

	private final OutputStream target;

	private final Runnable beforeWrite;

	private byte[] bytes = new byte[CAPACITY];

	private int size;

	private long flushed;

	private long held = NOT_HELD;

	Output(OutputStream target, Runnable beforeWrite) {
		this.beforeWrite = beforeWrite;
		this.target = target;
	}

	public long position() {
		return this.flushed + this.size;
	}

	public void hold(long position) {
		this.held = position;
	}

	public void release() {
		this.held = NOT_HELD;
	}

	public byte get(long position) {
		return this.bytes[(int) (position - this.flushed)];
	}

	public void set(long position, int value) {
		this.bytes[(int) (position - this.flushed)] = (byte) value;
	}

	/** Takes back all that was written from a held position on. */
	public byte[] cut(long position) {
		int end = this.size;
		this.size = (int) (position - this.flushed);
		return Arrays.copyOfRange(this.bytes, this.size, end);
	}

	/** Deletes every byte of one value from a held position on. */
	public void remove(long position, int value) {
		int kept = (int) (position - this.flushed);
		for (int i = kept; i < this.size; i++) {
			if (this.bytes[i] != value) {
				this.bytes[kept++] = this.bytes[i];
			}
		}
		this.size = kept;
	}

	@Override
	public void write(int value) {
		reserve(1);
		this.bytes[this.size++] = (byte) value;
	}

	@Override
	public void write(byte[] source) {
		write(source, 0, source.length);
	}

	@Override
	public void write(byte[] source, int offset, int length) {
		reserve(length);
		System.arraycopy(source, offset, this.bytes, this.size, length);
		this.size += length;
	}

	public void text(String text) {
		write(text.getBytes(StandardCharsets.UTF_8));
	}

	public void line(String text) {
		text(text);
		write('\n');
	}

	/** Starts a line with so many spaces. */
	public void newLine(int indentation) {
		reserve(indentation + 1);
		this.bytes[this.size++] = '\n';
		Arrays.fill(this.bytes, this.size, this.size + indentation, (byte) ' ');
		this.size += indentation;
	}

	public void decimal(long value) {
		if (value < 0) {
			text(Long.toString(value));
			return;
		}
		int digits = 1;
		for (long rest = value; rest >= 10; rest /= 10) {
			digits++;
		}
		reserve(digits);
		this.size += digits;
		long rest = value;
		for (int i = 1; i <= digits; i++, rest /= 10) {
			this.bytes[this.size - i] = (byte) ('0' + rest % 10);
		}
	}

	public void hex(int octet) {
		write(Character.forDigit((octet >> 4) & 0xF, 16));
		write(Character.forDigit(octet & 0xF, 16));
	}

	private void reserve(int length) {
		if (length > this.bytes.length - this.size) {
			makeRoom(length);
		}
	}

	private void makeRoom(int length) {
		flush();
		long needed = (long) this.size + length;
		if (needed > this.bytes.length / 2) {
			int capacity = (int) Math.min(Math.max(needed, 2L * this.bytes.length), Integer.MAX_VALUE - 8);
			if (capacity < needed) {
				throw CommandException.failed("A part of the output that must be kept in memory passes 2 GB");
			}
			this.bytes = Arrays.copyOf(this.bytes, capacity);
		}
	}

	/** Passes on all that is not held. */
	@Override
	public void flush() {
		int count = (int) Math.min(this.size, this.held - this.flushed);
		if (count == 0) {
			return;
		}
		this.beforeWrite.run();
		try {
			this.target.write(this.bytes, 0, count);
		}
		catch (IOException ex) {
			throw new OutputException("standard output", ex);
		}
		this.size -= count;
		this.flushed += count;
		System.arraycopy(this.bytes, count, this.bytes, 0, this.size);
	}

}
