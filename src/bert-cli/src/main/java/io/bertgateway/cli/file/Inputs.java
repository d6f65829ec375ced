package io.bertgateway.cli.file;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipException;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.TermException;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.file.TermFileReader;
import io.bertgateway.core.file.WrapLog;

/** Goes through the files of a command. One that fails is reported, and the rest run. */
final class Inputs {

	static final String FILES = "Files to read. With none, or with -, standard input is read.";

	private static final String STANDARD_INPUT = "-";

	private final Terminal terminal;

	private final List<String> names;

	private int exitCode = ExitCode.OK;

	Inputs(Terminal terminal, List<String> names) {
		this.terminal = terminal;
		this.names = names.isEmpty() ? List.of(STANDARD_INPUT) : names;
	}

	/** Hands over the terms of each file, and returns the exit code. */
	int forEachReader(@Nullable Format format, Action<TermFileReader> action) {
		return forEachContent(format, action, null);
	}

	/** Also takes files of terms as text, if there is an action for them. */
	int forEachContent(@Nullable Format format, Action<TermFileReader> action, @Nullable Action<String> textAction) {
		for (String name : this.names) {
			for (String part : parts(name)) {
				open(part, (label, in) -> {
					Content content = Content.of(part, in, format, textAction != null);
					if (content instanceof Content.Binary binary) {
						try (TermFileReader reader = reader(binary.in(), binary.format())) {
							action.run(label, reader);
						}
					}
					else {
						Objects.requireNonNull(textAction).run(label, ((Content.Text) content).text());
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
			long size = standard ? 0 : Path.of(name).toFile().length();
			action.run(label,
					new BufferedInputStream(
							new WatchedInput((file != null) ? file : this.terminal.in(), this.terminal, label, size),
							Wrappers.BUFFER_SIZE));
			this.terminal.clearProgress();
		}
		catch (ZipException | EOFException ex) {
			fail(label, CommandException
				.failed("The compressed data is damaged or cut off (" + CommandException.describe(ex) + ")"));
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

	static TermFileReader reader(InputStream in, TermFileFormat format) {
		return new TermFileReader(in, format, BertReader.builder().limits(Codec.UNLIMITED).build());
	}

	/** The work on one file. */
	@FunctionalInterface
	interface Action<T> {

		void run(String name, T input) throws IOException;

	}

}
