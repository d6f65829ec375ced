package io.bertgateway.core;

/**
 * The contents of a compressed term that lies ahead in a window.
 */
final class InflatingSource implements InputWindow.Source {

	final InputWindow outer;

	private final Inflation inflation;

	/** Starts after the tag. */
	InflatingSource(InputWindow outer, Limits limits) {
		long offset = outer.offset() - 1;
		this.outer = outer;
		this.inflation = new Inflation(outer.u32(), limits, offset);
	}

	@Override
	public int read(byte[] target, int at, int length) {
		InputWindow in = this.outer;
		while (true) {
			this.inflation.supply(in.bytes, in.position, in.end - in.position);
			int count = this.inflation.read(target, at, length);
			in.position = in.end - this.inflation.unusedInput();
			in.checkSize(0);
			if (count != 0) {
				return count;
			}
			in.mark = in.position;
			in.fillOrFail();
		}
	}

	@Override
	public MalformedTermException endsEarly(long offset) {
		return Inflation.endsEarly(offset);
	}

	void close() {
		this.inflation.close();
	}

}
