package io.bertgateway.cli.file;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.TermException;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.file.TermFileReader;
import io.bertgateway.core.file.WrapLog;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.TextDecoder;

/** Goes through the files of a command. One that fails is reported, and the rest run. */
final class Inputs {

	static final String FILES = "Files to read. With none, or with -, standard input is read.";

	static final Limits UNLIMITED = Limits.NONE.toBuilder().maxDepth(Integer.MAX_VALUE).build();

	private static final String STANDARD_INPUT = "-";

	private static final int BUFFER_SIZE = 1 << 16;

	private static final int TEXT_SAMPLE_SIZE = 256;

	private final Terminal terminal;

	private final List<String> names;

	private int exitCode = ExitCode.OK;

	Inputs(Terminal terminal, List<String> names) {
		this.terminal = terminal;
		this.names = names.isEmpty() ? List.of(STANDARD_INPUT) : names;
	}

	/** Hands over the terms of each file, and returns the exit code. */
	int forEachReader(@Nullable Format format, Action<TermFileReader> action) {
		for (String name : this.names) {
			for (String part : parts(name)) {
				open(part, (label, in) -> {
					try (TermFileReader reader = reader(part, in, format)) {
						action.run(label, reader);
					}
				});
			}
		}
		return this.exitCode;
	}

	/** Hands over the bytes of each file, and returns the exit code. */
	int forEachStream(Action<InputStream> action) {
		this.names.forEach((name) -> open(name, action));
		return this.exitCode;
	}

	/** A wrap log, named by its index or without any suffix, stands for all its files. */
	private List<String> parts(String name) {
		try {
			boolean index = name.endsWith(".idx");
			Path log = Path.of(index ? name.substring(0, name.length() - ".idx".length()) : name);
			if ((index || !Files.exists(log)) && WrapLog.exists(log)) {
				return WrapLog.files(log).stream().map(Path::toString).toList();
			}
			return List.of(name);
		}
		catch (IOException | TermException | InvalidPathException ex) {
			fail(name, ex);
			return List.of();
		}
	}

	private void open(String name, Action<InputStream> action) {
		boolean standard = name.equals(STANDARD_INPUT);
		String label = standard ? "standard input" : name;
		try (InputStream file = standard ? null : openFile(name)) {
			action.run(label,
					new BufferedInputStream(new Flushing((file != null) ? file : this.terminal.in()), BUFFER_SIZE));
		}
		catch (IOException | TermException | CommandException | InvalidPathException | OutOfMemoryError
				| StackOverflowError ex) {
			fail(label, ex);
		}
	}

	private static InputStream openFile(String name) throws IOException {
		if (name.chars().allMatch((character) -> Character.isLetter(character) || character == '-')
				&& Files.notExists(Path.of(name))) {
			throw CommandException.failed("No such file or command; see bert --help");
		}
		return Files.newInputStream(Path.of(name));
	}

	private void fail(String label, Throwable failure) {
		this.terminal.out().release();
		this.terminal.message(label + ": " + CommandException.describe(failure));
		this.exitCode = ExitCode.FAILED;
	}

	private static TermFileReader reader(String name, InputStream in, @Nullable Format given) throws IOException {
		TermFileFormat format = (given != null) ? given.binary() : TermFileFormat.detect(in).orElse(null);
		if (format != null) {
			return reader(in, format);
		}
		if (given != null) {
			return reader(SpelledBytes.decode(TextDecoder.decode(in.readAllBytes()), given));
		}
		in.mark(TEXT_SAMPLE_SIZE);
		boolean text = SpelledBytes.mayBeText(in.readNBytes(TEXT_SAMPLE_SIZE));
		in.reset();
		if (!text) {
			// The format that the name suggests has the best account of what is wrong.
			Format named = Objects.requireNonNullElse(Format.byExtension(name), Format.PLAIN);
			return reader(in, Objects.requireNonNull(named.binary()));
		}
		return reader(spelled(in.readAllBytes()));
	}

	private static byte[] spelled(byte[] content) throws IOException {
		String text;
		try {
			text = TextDecoder.decode(content);
		}
		catch (TermSyntaxException ex) {
			return content;
		}
		byte[] bytes = SpelledBytes.guess(text);
		if (bytes == null) {
			throw CommandException.failed("No term starts at offset 0, in binary, base64, hex or as <<131,...>>;"
					+ " for Erlang text or JSON, use bert encode");
		}
		return bytes;
	}

	private static TermFileReader reader(byte[] bytes) throws IOException {
		InputStream in = new ByteArrayInputStream(bytes);
		return reader(in, TermFileFormat.detect(in).orElse(TermFileFormat.PLAIN));
	}

	private static TermFileReader reader(InputStream in, TermFileFormat format) {
		return new TermFileReader(in, format, BertReader.builder().limits(UNLIMITED).build());
	}

	/** The work on one file. */
	@FunctionalInterface
	interface Action<T> {

		void run(String name, T input) throws IOException;

	}

	/** Shows the results so far before it waits, so that a live pipe can be followed. */
	private final class Flushing extends InputStream {

		private final InputStream in;

		Flushing(InputStream in) {
			this.in = in;
		}

		@Override
		public int read() throws IOException {
			return this.in.read();
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			Inputs.this.terminal.out().flush();
			return this.in.read(target, offset, length);
		}

	}

}
