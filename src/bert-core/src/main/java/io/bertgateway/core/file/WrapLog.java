package io.bertgateway.core.file;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.bertgateway.core.IncompleteTermException;

/** Finds the files of a {@code disk_log} of the type {@code wrap}. */
public final class WrapLog {

	private static final String INDEX = ".idx";

	private WrapLog() {
	}

	/** Tells whether the path is a wrap log's name, to which its files add a suffix. */
	public static boolean exists(Path name) {
		return Files.isRegularFile(Path.of(name + INDEX));
	}

	/**
	 * Returns {@code NAME.1}, {@code NAME.2} and so on, from the oldest to the newest.
	 */
	public static List<Path> files(Path name) throws IOException {
		long current = currentFile(Path.of(name + INDEX));
		Pattern part = Pattern.compile(Pattern.quote(name.getFileName() + ".") + "([1-9]\\d{0,8})");
		try (Stream<Path> siblings = Files.list(name.toAbsolutePath().getParent())) {
			return siblings.map((file) -> part.matcher(file.getFileName().toString()))
				.filter(Matcher::matches)
				.map((match) -> Long.valueOf(match.group(1)))
				.sorted(Comparator.comparing((Long number) -> number <= current)
					.thenComparing(Comparator.naturalOrder()))
				.map((number) -> Path.of(name + "." + number))
				.toList();
		}
	}

	/**
	 * Each later layout starts with a zero where the one before had the file's number.
	 */
	private static long currentFile(Path index) throws IOException {
		try (DataInputStream in = new DataInputStream(Files.newInputStream(index))) {
			int current = in.readUnsignedByte();
			if (current == 0) {
				current = in.readInt();
			}
			if (current == 0) {
				in.skipNBytes(1);
				current = in.readInt();
			}
			return Integer.toUnsignedLong(current);
		}
		catch (EOFException ex) {
			throw new IncompleteTermException("The index of the wrap log ends early", Files.size(index));
		}
	}

}
