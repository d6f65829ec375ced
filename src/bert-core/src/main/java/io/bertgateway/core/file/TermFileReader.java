package io.bertgateway.core.file;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.IncompleteTermException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.MalformedTermException;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;

/**
 * Reads the terms of a file one after another. Damage gives a
 * {@link MalformedTermException} with its offset in the file, after which the reader can
 * only be closed. A reader serves one thread.
 */
public final class TermFileReader implements Closeable {

	private final TermFileFormat format;

	private final Records records;

	private final TermCursor cursor;

	private long start;

	private long end;

	/** Creates a reader that takes over a stream, which should be buffered. */
	public TermFileReader(InputStream in, TermFileFormat format, BertReader reader) {
		this.format = format;
		this.records = new Records(in, format);
		this.cursor = reader.cursor(this.records);
	}

	/**
	 * Opens a trusted file, with {@link Limits#NONE}, and tells its format by content.
	 */
	public static TermFileReader open(Path file) throws IOException {
		InputStream in = new BufferedInputStream(Files.newInputStream(file));
		try {
			TermFileFormat format = TermFileFormat.detect(in).orElse(TermFileFormat.PLAIN);
			return new TermFileReader(in, format, BertReader.builder().limits(Limits.NONE).build());
		}
		catch (IOException ex) {
			in.close();
			throw ex;
		}
	}

	public TermFileFormat format() {
		return this.format;
	}

	/** Returns the next term, or null after the last. */
	public @Nullable Term read() throws IOException {
		List<Term> terms = new ArrayList<>(1);
		return visit((at) -> terms.add(at.term())) ? terms.get(0) : null;
	}

	/**
	 * Hands over a cursor on the first token of the next term, which so need not fit in
	 * memory, or returns false after the last term. What the visitor leaves unread of the
	 * term is skipped.
	 */
	public boolean visit(Consumer<TermCursor> visitor) throws IOException {
		boolean framed = this.format != TermFileFormat.PLAIN;
		if (framed && !this.records.next()) {
			return false;
		}
		try {
			if (!framed && this.end > 0) {
				this.cursor.skipLineBreaks();
			}
			if (!this.cursor.hasNextMessage() && !framed) {
				return false;
			}
			this.start = cursorOffset();
			if (this.cursor.next() == null) {
				throw new IncompleteTermException("The input ends after a header", this.cursor.offset());
			}
			visitor.accept(this.cursor);
			finishTerm(framed);
			return true;
		}
		catch (MalformedTermException ex) {
			throw framed ? inFile(ex) : ex;
		}
		catch (UncheckedIOException ex) {
			throw ex.getCause();
		}
	}

	private void finishTerm(boolean framed) {
		while (this.cursor.depth() > 0) {
			this.cursor.next();
		}
		boolean more = this.cursor.hasNextMessage();
		if (framed && (more || this.records.remaining() > 0)) {
			throw new MalformedTermException("The record is longer than its term", this.cursor.offset());
		}
		this.end = cursorOffset();
	}

	private MalformedTermException inFile(MalformedTermException failure) {
		String problem = String.valueOf(failure.getMessage()).replace(" at offset " + failure.offset(), "");
		long offset = failure.offset() + this.records.framing();
		if (!(failure instanceof IncompleteTermException)) {
			return new MalformedTermException(problem, offset);
		}
		return (this.records.remaining() > 0) ? new IncompleteTermException(problem, offset)
				: new MalformedTermException("The record ends before its term", offset);
	}

	/** Returns where in the file the visitor's cursor stands. */
	public long cursorOffset() {
		return this.cursor.offset() + this.records.framing();
	}

	/** Returns where in the file the latest term starts, after any framing. */
	public long termOffset() {
		return this.start;
	}

	/**
	 * Returns how many bytes of the file the latest whole term takes, without framing.
	 */
	public long termSize() {
		return this.end - this.start;
	}

	@Override
	public void close() throws IOException {
		this.cursor.close();
		this.records.close();
	}

}
