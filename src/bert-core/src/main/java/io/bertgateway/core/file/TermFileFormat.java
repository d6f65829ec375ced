package io.bertgateway.core.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** The ways in which terms lie one after another in a file. */
public enum TermFileFormat {

	/** Back to back, with nothing between them. */
	PLAIN,

	/** Each after its length as a varint. This has nothing to do with {@code bert-v2}. */
	BERT2,

	/** Each after its length in four bytes, as on a BERT-RPC connection. */
	BERP,

	/** The internal format of Erlang's {@code disk_log}. */
	DISK_LOG;

	/**
	 * Tells the format from the first bytes of a stream, and leaves the stream where it
	 * was. An empty stream is {@link #PLAIN}.
	 * @throws IllegalArgumentException if the stream does not support marks
	 */
	public static Optional<TermFileFormat> detect(InputStream in) throws IOException {
		if (!in.markSupported()) {
			throw new IllegalArgumentException("The stream must support marks: wrap it in a BufferedInputStream");
		}
		return Optional.ofNullable(new FormatDetector(in).detect());
	}

}
