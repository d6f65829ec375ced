package io.bertgateway.core;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.DeflaterOutputStream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.testing.ErlangTerms;

/**
 * Bytes for tests, spelled as the specification spells them.
 */
final class TestBytes {

	static final BertReader READER = BertReader.create();

	private static @Nullable List<ErlangTerms.Sample> samples;

	private TestBytes() {
	}

	/** Joins numbers (a byte each), strings (in Latin-1) and arrays. */
	static byte[] bytes(Object... parts) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		for (Object part : parts) {
			if (part instanceof Integer number) {
				out.write(number);
			}
			else {
				out.writeBytes(
						(part instanceof String text) ? text.getBytes(StandardCharsets.ISO_8859_1) : (byte[]) part);
			}
		}
		return out.toByteArray();
	}

	static byte[] u32(long value) {
		return ByteBuffer.allocate(4).putInt((int) value).array();
	}

	static byte[] repeat(int times, Object... parts) {
		return bytes(Collections.nCopies(times, bytes(parts)).toArray());
	}

	static byte[] compressed(long declaredSize, byte[] body) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (DeflaterOutputStream deflating = new DeflaterOutputStream(out)) {
			deflating.write(body);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return bytes(131, 80, u32(declaredSize), out.toByteArray());
	}

	/** Returns a stream that gives at most so many bytes at a time. */
	static InputStream trickle(byte[] bytes, int step) {
		return new ByteArrayInputStream(bytes) {

			@Override
			public synchronized int read(byte[] target, int offset, int length) {
				return super.read(target, offset, Math.min(length, step));
			}
		};
	}

	/** Returns the edge cases and 20,000 seeded terms from an Erlang VM. */
	static synchronized List<ErlangTerms.Sample> samples() {
		if (samples == null) {
			samples = ErlangTerms.all(1, 20_000);
		}
		return samples;
	}

	/** Builds the term at the cursor from its tokens. */
	static Term assemble(TermCursor cursor) {
		TermToken start = Objects.requireNonNull(cursor.token());
		if (!start.isStart()) {
			return cursor.term();
		}
		List<Term> children = new ArrayList<>();
		Term tail = ListTerm.EMPTY;
		while (!Objects.requireNonNull(cursor.next()).isEnd()) {
			if (cursor.token() == TermToken.LIST_TAIL) {
				cursor.next();
				tail = assemble(cursor);
			}
			else {
				children.add(assemble(cursor));
			}
		}
		if (start == TermToken.START_MAP) {
			Term[] entries = children.toArray(Term[]::new);
			if (MapKeys.findDuplicate(entries) != null) {
				throw new TermException("A key repeats");
			}
			return Term.mapOf(entries);
		}
		return (start == TermToken.START_TUPLE) ? Term.tuple(children) : Term.cons(children, tail);
	}

}
