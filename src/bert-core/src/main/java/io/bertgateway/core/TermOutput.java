package io.bertgateway.core;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Writes messages piece by piece, as the writer's dialect says, without building their
 * terms. Get one from {@link BertWriter#output(OutputStream)}; it serves one thread, and
 * after an exception it can only be closed.
 * <p>
 * The format puts sizes first, so a container is held in memory until its end unless it
 * was started with its size. Sorted maps and compressed messages are held too. Keeping a
 * map's keys distinct is up to the caller. A stream's failure is an
 * {@link UncheckedIOException}.
 */
public final class TermOutput implements AutoCloseable {

	private static final int PIECE = 32 * 1024;

	private static final long UNKNOWN = -1;

	private static final long MAX_SIZE = 0xFFFFFFFFL;

	private final BertWriter writer;

	private final @Nullable OutputStream stream;

	private final TermEncoder out;

	private Container top = new Container(null);

	private Dialect dialect;

	private int depth;

	/** How many open containers will still change what they have written. */
	private int held;

	/** How much of the current message has gone to the stream. */
	private long sent;

	TermOutput(BertWriter writer, @Nullable OutputStream stream) {
		this.writer = writer;
		this.stream = stream;
		this.dialect = writer.dialect();
		this.out = new TermEncoder(writer.limits());
	}

	/** Returns the dialect that holds here: see {@link Dialect#insideMap()}. */
	public Dialect dialect() {
		return this.dialect;
	}

	/** Returns how many containers are open. */
	public int depth() {
		return this.depth;
	}

	/** Writes a whole term. */
	public TermOutput term(Term term) {
		before();
		this.out.root(term, this.dialect, this.depth);
		if (this.out.hasAmbiguousFun) {
			throw new TermException("Version 2 gives the tags of funs to strings, so it cannot carry a fun");
		}
		return after();
	}

	public TermOutput atom(AtomTerm atom) {
		before();
		this.out.atom(atom, this.dialect);
		return after();
	}

	public TermOutput atom(String name) {
		return atom(Term.atom(name));
	}

	public TermOutput integer(long value) {
		before();
		this.out.integer(value);
		return after();
	}

	/** Writes a float, which must be finite. */
	public TermOutput floating(double value) {
		FloatTerm.requireFinite(value);
		before();
		this.out.floating(value, this.dialect);
		return after();
	}

	/** Writes text as a binary in UTF-8, or as a string of version 2. */
	public TermOutput binary(String text) {
		before();
		this.out.text(this.dialect.version2() ? Tags.V2_UTF8_STRING : Tags.BINARY, text);
		return after();
	}

	public TermOutput binary(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		before();
		this.out.put32(Tags.BINARY, length);
		this.out.putBytes(bytes, offset, length);
		return after();
	}

	/** Writes a binary of the next so many bytes of a stream, in pieces. */
	public TermOutput binary(InputStream content, long length) {
		before();
		this.out.put32(Tags.BINARY, (int) checkSize(length));
		try {
			for (long left = length; left > 0; left -= PIECE) {
				int count = (int) Math.min(left, PIECE);
				int at = this.out.claim(count);
				if (content.readNBytes(this.out.bytes, at, count) < count) {
					throw new EOFException("The content has fewer than the " + length + " bytes of its binary");
				}
				sendIfSettled();
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return after();
	}

	public TermOutput startTuple() {
		return openTuple(UNKNOWN);
	}

	public TermOutput startTuple(int arity) {
		return openTuple(checkSize(arity));
	}

	public TermOutput startList() {
		return openList(UNKNOWN);
	}

	/** Starts a list of so many elements, not counting a tail. */
	public TermOutput startList(long length) {
		return openList(checkSize(length));
	}

	/** Starts a map. Write each key and then its value. */
	public TermOutput startMap() {
		return openMap(UNKNOWN);
	}

	/** Starts a map of so many entries. */
	public TermOutput startMap(long size) {
		return openMap(2 * checkSize(size));
	}

	/** Makes the next term the tail of the open list, which must have an element. */
	public TermOutput tail() {
		Container list = this.top;
		if (list.kind != Kind.LIST || list.count == 0 || list.hasTail) {
			throw new IllegalStateException("A tail comes once, after the elements of a list");
		}
		settleSize(list, list.count);
		list.hasTail = true;
		list.expected = list.count + 1;
		list.nextCheck = 0;
		return this;
	}

	/** Ends the innermost container. */
	public TermOutput end() {
		Container container = this.top;
		if (container.parent == null) {
			throw new IllegalStateException("No container is open");
		}
		this.dialect = container.outerDialect;
		if (container.kind == Kind.TUPLE) {
			endTuple(container);
		}
		else if (container.kind == Kind.LIST) {
			endList(container);
		}
		else {
			endMap(container);
		}
		this.held -= container.held ? 1 : 0;
		this.top = container.parent;
		this.depth--;
		return after();
	}

	/**
	 * Returns the finished message of an output that has no stream, which is then ready
	 * for another.
	 */
	public byte[] toByteArray() {
		if (this.depth > 0 || this.out.size == 0) {
			throw new IllegalStateException("The output holds no finished message");
		}
		byte[] message = this.out.toByteArray();
		this.out.size = 0;
		return message;
	}

	/** Gives back the buffer, and drops what is unfinished. A stream stays open. */
	@Override
	public void close() {
		this.out.release();
	}

	private static long checkSize(long size) {
		if (size < 0 || size > MAX_SIZE) {
			throw new IllegalArgumentException("A size is 0 to " + MAX_SIZE + ", not " + size);
		}
		return size;
	}

	private TermOutput openTuple(long arity) {
		open(Kind.TUPLE, arity);
		this.out.tupleHeader((int) Math.max(arity, 0));
		return this;
	}

	private TermOutput openList(long length) {
		open(Kind.LIST, length);
		this.out.put32(Tags.LIST, (int) length);
		return this;
	}

	private TermOutput openMap(long children) {
		boolean dict = this.dialect.maps() != Dialect.Maps.NATIVE;
		Container map = open(dict ? Kind.DICT : Kind.MAP, children);
		if (dict) {
			this.out.complexHeader(ComplexTypes.DICT, 3, this.dialect);
			map.header = this.out.size;
		}
		this.out.put32(dict ? Tags.LIST : Tags.MAP, (int) (children / 2));
		if (this.dialect.sortedKeys()) {
			map.entries = new ArrayList<>();
			this.held += map.held ? 0 : 1;
			map.held = true;
		}
		this.dialect = this.dialect.insideMap();
		return this;
	}

	private Container open(Kind kind, long children) {
		before();
		Container container = this.top.child();
		container.kind = kind;
		container.expected = children;
		container.count = 0;
		container.header = this.out.size;
		container.hasTail = false;
		container.entries = null;
		container.outerDialect = this.dialect;
		container.nextCheck = 0;
		container.held = children == UNKNOWN;
		this.held += container.held ? 1 : 0;
		this.top = container;
		this.depth++;
		return container;
	}

	private void before() {
		Container container = this.top;
		if (container.count < container.nextCheck) {
			container.count++;
		}
		else {
			beforeWithChecks(container);
		}
	}

	private void beforeWithChecks(Container container) {
		if (this.depth == 0) {
			if (this.out.size > 0) {
				throw new IllegalStateException("The output still holds a message");
			}
			this.out.version(this.dialect);
			return;
		}
		long index = container.count++;
		if (index == container.expected) {
			throw new IllegalStateException("The container was started for only " + index + " terms");
		}
		if (index == 0) {
			this.out.checkDepth(1, this.depth - 1);
			if (container.entries == null && container.kind != Kind.DICT) {
				container.nextCheck = (container.expected == UNKNOWN) ? Long.MAX_VALUE : container.expected;
			}
		}
		if ((index & 1) == 0) {
			if (container.entries != null) {
				container.entries.add(this.out.size);
			}
			if (container.kind == Kind.DICT) {
				this.out.tupleHeader(2);
			}
		}
	}

	private TermOutput after() {
		return (this.held > 0) ? this : afterUnheld();
	}

	private TermOutput afterUnheld() {
		if (this.depth == 0) {
			if (this.writer.compression() > 0) {
				this.out.compress(this.writer.compression());
			}
			send();
			this.sent = 0;
		}
		else if (this.out.size >= PIECE) {
			sendIfSettled();
		}
		return this;
	}

	private void sendIfSettled() {
		if (this.stream != null && this.held == 0 && this.writer.compression() == 0 && !mayBeByteList(this.top)) {
			send();
			for (Container open = this.top; open != null; open = open.parent) {
				open.header = -1;
			}
		}
	}

	private void send() {
		if (this.stream == null) {
			return;
		}
		this.sent += this.out.size;
		if (this.sent > this.writer.limits().maxMessageSize()) {
			throw Limits.tooLarge(this.writer.limits().maxMessageSize());
		}
		try {
			this.stream.write(this.out.bytes, 0, this.out.size);
			this.out.size = 0;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private boolean mayBeByteList(Container list) {
		return list.kind == Kind.LIST && this.dialect.compactByteLists() && list.header >= 0 && !list.hasTail
				&& Math.max(list.count, list.expected) <= TermEncoder.MAX_BYTE_LIST
				&& this.out.size - list.header == 5 + 2 * list.count;
	}

	/** Checks the count against a declared size, or else writes the size. */
	private void settleSize(Container container, long size) {
		if (container.expected == UNKNOWN) {
			Bytes.put32(this.out.bytes, container.header + 1, (int) size);
		}
		else if (container.count != container.expected) {
			throw new IllegalStateException(
					"The container has " + container.count + " of its " + container.expected + " terms");
		}
	}

	private void endTuple(Container tuple) {
		if (tuple.expected == UNKNOWN && tuple.count <= 255) {
			this.out.bytes[tuple.header + 1] = (byte) tuple.count;
			return;
		}
		if (tuple.expected == UNKNOWN) {
			int end = this.out.claim(3);
			System.arraycopy(this.out.bytes, tuple.header + 2, this.out.bytes, tuple.header + 5,
					end - tuple.header - 2);
			this.out.bytes[tuple.header] = Tags.LARGE_TUPLE;
		}
		settleSize(tuple, tuple.count);
	}

	private void endList(Container list) {
		settleSize(list, list.count);
		if (list.count == 0) {
			this.out.size = list.header;
			this.out.emptyList(this.dialect);
		}
		else if (!list.hasTail && !(mayBeByteList(list) && this.out.compactByteList(list.header, (int) list.count))) {
			this.out.put(Tags.NIL);
		}
	}

	private void endMap(Container map) {
		if (map.count % 2 != 0) {
			throw new IllegalStateException("The last key of the map has no value");
		}
		settleSize(map, map.count / 2);
		if (map.entries != null) {
			sort(map.entries, (map.kind == Kind.DICT) ? 2 : 0);
		}
		if (map.kind == Kind.DICT) {
			if (map.count == 0) {
				this.out.size = map.header;
			}
			this.out.put(Tags.NIL);
		}
	}

	private void sort(List<Integer> starts, int keyOffset) {
		if (starts.size() < 2) {
			return;
		}
		Term[] entries = new Term[2 * starts.size()];
		for (int i = 0; i < starts.size(); i++) {
			int start = starts.get(i);
			int end = (i + 1 < starts.size()) ? starts.get(i + 1) : this.out.size;
			TermDecoder key = new TermDecoder(this.out.bytes, start + keyOffset, end, 0, Limits.NONE, null);
			key.version2 = this.dialect.version2();
			entries[2 * i] = key.body(0);
			entries[2 * i + 1] = Term.binary(this.out.bytes, start, end - start);
		}
		this.out.size = starts.get(0);
		for (int index : MapKeys.sort(entries)) {
			this.out.putBytes(entries[2 * index + 1].asBinary().bytes);
		}
	}

	private enum Kind {

		TUPLE, LIST, MAP, DICT

	}

	/** An open container. One object serves all containers of its depth in turn. */
	private static final class Container {

		final @Nullable Container parent;

		private @Nullable Container child;

		Kind kind = Kind.TUPLE;

		Dialect outerDialect = Dialect.BERT;

		long expected;

		long count;

		/** The count up to which a child needs nothing but to be counted. */
		long nextCheck;

		/** Where the tag before the size is, or -1 once that has gone to the stream. */
		int header;

		boolean held;

		boolean hasTail;

		/** Where the entries start, in a map that is to be sorted. */
		@Nullable List<Integer> entries;

		Container(@Nullable Container parent) {
			this.parent = parent;
		}

		Container child() {
			if (this.child == null) {
				this.child = new Container(this);
			}
			return this.child;
		}

	}

}
