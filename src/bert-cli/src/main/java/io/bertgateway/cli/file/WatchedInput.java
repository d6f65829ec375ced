package io.bertgateway.cli.file;

import java.io.IOException;
import java.io.InputStream;

import io.bertgateway.cli.io.Terminal;

/**
 * Shows the results so far before it waits, so that a live pipe can be followed, and how
 * much of a large input has been read.
 */
final class WatchedInput extends InputStream {

	private static final long MEGABYTE = 1_000_000;

	private static final long STEP = 8 * MEGABYTE;

	private final InputStream in;

	private final Terminal terminal;

	private final String name;

	private final long size;

	private long count;

	/** Takes a size of 0 where it is not known. */
	WatchedInput(InputStream in, Terminal terminal, String name, long size) {
		this.in = in;
		this.terminal = terminal;
		this.name = name;
		this.size = size;
	}

	@Override
	public int read() throws IOException {
		return this.in.read();
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		this.terminal.out().flush();
		int read = this.in.read(target, offset, length);
		long before = this.count;
		this.count += Math.max(read, 0);
		if (this.count / STEP > before / STEP && this.terminal.hasRoomForProgress()) {
			// A line that wraps could not be cleared, so the name is that of the file
			// alone.
			String file = this.name.substring(this.name.lastIndexOf('/') + 1);
			this.terminal.progress(Terminal.harmless(file) + ": " + this.count / MEGABYTE + ((this.size >= this.count)
					? " of " + this.size / MEGABYTE + " MB (" + 100 * this.count / this.size + "%)" : " MB"));
		}
		return read;
	}

}
