package io.bertgateway.core;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Lets a cursor follow a reader's rules: each message is read whole and written again.
 */
final class RuledSource implements InputWindow.Source {

	private static final Dialect VERSION_2 = Dialect.ERLANG.toBuilder().version2(true).build();

	private final IncrementalReader reader;

	private final InputStream in;

	private final Limits limits;

	private final byte[] piece = new byte[8192];

	private ByteBuffer message = ByteBuffer.allocate(0);

	private RuledSource(IncrementalReader reader, InputStream in, Limits limits) {
		this.reader = reader;
		this.in = in;
		this.limits = limits;
	}

	static TermCursor cursor(BertReader reader, InputStream in) {
		// The reader has applied its limits, and a rule may make a term larger.
		Limits limits = Limits.NONE.toBuilder().maxDepth(Integer.MAX_VALUE).build();
		return new TermCursor(new InputWindow(new RuledSource(reader.incremental(), in, limits), 0, limits), limits);
	}

	@Override
	public int read(byte[] target, int at, int length) throws IOException {
		while (!this.message.hasRemaining()) {
			Term term = this.reader.poll();
			if (term != null) {
				Dialect dialect = this.reader.version2 ? VERSION_2 : Dialect.ERLANG;
				this.message = ByteBuffer
					.wrap(BertWriter.builder().dialect(dialect).limits(this.limits).build().write(term));
			}
			else if (!feed()) {
				this.reader.finish();
				return -1;
			}
		}
		int count = Math.min(length, this.message.remaining());
		this.message.get(target, at, count);
		return count;
	}

	private boolean feed() throws IOException {
		int count = this.in.read(this.piece);
		this.reader.feed(this.piece, 0, Math.max(count, 0));
		return count >= 0;
	}

}
