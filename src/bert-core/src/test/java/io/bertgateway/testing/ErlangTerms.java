package io.bertgateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Terms that a real Erlang VM writes, reads and prints. Each method starts one VM, so
 * hand it whole batches. What comes back is {@code term_to_binary} with minor version 2,
 * or no bytes where Erlang refused.
 */
public final class ErlangTerms {

	private ErlangTerms() {
	}

	/**
	 * Returns the edge cases of the format, and then so many seeded terms of all kinds.
	 */
	public static List<Sample> all(long seed, int count) {
		return generate(seed, count, "all");
	}

	/**
	 * Like {@link #all}, without the terms that have no literal: pids, ports, references
	 * and closures.
	 */
	public static List<Sample> literals(long seed, int count) {
		return generate(seed, count, "literals");
	}

	/** Passes each message through {@code binary_to_term}. */
	public static List<byte[]> decode(List<byte[]> messages) {
		return run(messages, "decode");
	}

	/** Has Erlang read each text, which has no full stop, as a literal. */
	public static List<byte[]> parse(List<String> texts) {
		return run(utf8(texts), "parse");
	}

	/** Has Erlang evaluate each expression. */
	public static List<byte[]> evaluate(String... expressions) {
		return run(utf8(List.of(expressions)), "evaluate");
	}

	/** Like {@link #decode}, on the newest OTP. */
	public static List<byte[]> decodeOnNewest(List<byte[]> messages) {
		return run(Peer.NEWEST_ESCRIPT, messages, "decode");
	}

	/** Like {@link #parse}, on the newest OTP. */
	public static List<byte[]> parseOnNewest(List<String> texts) {
		return run(Peer.NEWEST_ESCRIPT, utf8(texts), "parse");
	}

	/** Like {@link #evaluate}, on the newest OTP. */
	public static List<byte[]> evaluateOnNewest(String... expressions) {
		return run(Peer.NEWEST_ESCRIPT, utf8(List.of(expressions)), "evaluate");
	}

	/** Returns the messages as {@code lists:sort} orders their terms. */
	public static List<byte[]> sort(List<byte[]> messages) {
		return run(messages, "sort");
	}

	private static List<byte[]> utf8(List<String> texts) {
		return texts.stream().map((text) -> text.getBytes(StandardCharsets.UTF_8)).toList();
	}

	private static List<Sample> generate(long seed, int count, String scope) {
		List<byte[]> items = run(Peer.ESCRIPT, null, "generate", seed, count, scope);
		List<Sample> samples = new ArrayList<>();
		for (int i = 0; i < items.size(); i += 6) {
			samples.add(new Sample(items.subList(i, i + 4), new String(items.get(i + 4), StandardCharsets.UTF_8),
					items.get(i + 5)[0]));
		}
		return samples;
	}

	private static List<byte[]> run(@Nullable List<byte[]> input, Object... command) {
		return run(Peer.ESCRIPT, input, command);
	}

	private static List<byte[]> run(Peer escript, @Nullable List<byte[]> input, Object... command) {
		try {
			Path file = Files.createTempFile("terms", ".berp");
			try {
				List<Object> arguments = new ArrayList<>(List.of(command));
				arguments.add(0, Docs.root().resolve("src/bert-core/src/test/peers/terms.escript"));
				if (input != null) {
					Files.write(file, frame(input));
					arguments.add(file);
				}
				arguments.add(file);
				escript.run(arguments.toArray());
				return unframe(Files.readAllBytes(file));
			}
			finally {
				Files.delete(file);
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Joins byte strings, each after its 4-byte length. */
	public static byte[] frame(List<byte[]> items) {
		ByteBuffer all = ByteBuffer.allocate(items.stream().mapToInt((item) -> 4 + item.length).sum());
		items.forEach((item) -> all.putInt(item.length).put(item));
		return all.array();
	}

	/** Splits what {@link #frame} joins. */
	public static List<byte[]> unframe(byte[] bytes) {
		List<byte[]> items = new ArrayList<>();
		for (ByteBuffer all = ByteBuffer.wrap(bytes); all.hasRemaining();) {
			byte[] item = new byte[all.getInt()];
			all.get(item);
			items.add(item);
		}
		return items;
	}

	/**
	 * One term as Erlang gave it.
	 *
	 * @param forms its bytes with minor version 2, 0 and 1, and compressed
	 * @param text what {@code ~tw} prints
	 * @param order how it compares with the sample before it (the first: with 0)
	 */
	public record Sample(List<byte[]> forms, String text, int order) {

		/** Returns the bytes with minor version 2. */
		public byte[] bytes() {
			return this.forms.get(0);
		}
	}

}
