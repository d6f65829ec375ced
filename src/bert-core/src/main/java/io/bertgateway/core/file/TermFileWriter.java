package io.bertgateway.core.file;

import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Term;

/** Writes terms to a file one after another. A writer serves one thread. */
public final class TermFileWriter implements Closeable, Flushable {

	private final DataOutputStream out;

	private final TermFileFormat format;

	private final BertWriter writer;

	/**
	 * Creates a writer that takes over a stream, which should be buffered, and writes the
	 * format's header to it.
	 */
	public TermFileWriter(OutputStream out, TermFileFormat format, BertWriter writer) throws IOException {
		this.out = new DataOutputStream(out);
		this.format = format;
		this.writer = writer;
		if (format == TermFileFormat.DISK_LOG) {
			this.out.writeInt(DiskLogLayout.FILE_MARK);
			this.out.writeInt(DiskLogLayout.CLOSED);
		}
	}

	public void write(Term term) throws IOException {
		byte[] bytes = this.writer.write(term);
		if (this.format == TermFileFormat.BERT2) {
			writeVarint(bytes.length);
		}
		else if (this.format != TermFileFormat.PLAIN) {
			this.out.writeInt(bytes.length);
		}
		if (this.format == TermFileFormat.DISK_LOG) {
			this.out.writeInt(DiskLogLayout.ITEM_MARK);
			if (bytes.length >= DiskLogLayout.DIGEST_THRESHOLD) {
				this.out.write(DiskLogLayout.digest(bytes.length));
			}
		}
		this.out.write(bytes);
	}

	private void writeVarint(int value) throws IOException {
		int rest = value;
		for (; rest >= 0x80; rest >>>= 7) {
			this.out.write(rest | 0x80);
		}
		this.out.write(rest);
	}

	@Override
	public void flush() throws IOException {
		this.out.flush();
	}

	@Override
	public void close() throws IOException {
		this.out.close();
	}

}
