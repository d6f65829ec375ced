package io.bertgateway.cli.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.OutputException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.file.TermFileWriter;

/** Where and how a command writes terms in binary. */
final class OutputOptions {

	@Option(names = { "-o", "--output" }, paramLabel = "FILE",
			description = "Write to this file, and only if all input is sound.")
	private @Nullable Path file;

	@Option(names = "--to", paramLabel = "FORMAT",
			description = "Format of the output: ${COMPLETION-CANDIDATES}. By default the output file's extension tells; else it is plain, or bytes on a terminal.")
	private @Nullable Format format;

	@Option(names = "--dialect", paramLabel = "NAME",
			description = "Dialect of the output: bert, bert-v2, bertgate, erlang (the default), elixir or browser.")
	private @Nullable Dialect dialect;

	@Option(names = "--compress", paramLabel = "LEVEL", description = "Compress each term, at a level from 1 to 9.")
	private int compression;

	private boolean hasWritten;

	boolean namesDialect() {
		return this.dialect != null;
	}

	boolean namesTarget() {
		return this.file != null || this.format != null;
	}

	Dialect dialect() {
		return Objects.requireNonNullElse(this.dialect, Dialect.ERLANG);
	}

	BertWriter writer() {
		if (this.compression < 0 || this.compression > 9) {
			throw CommandException.usage("--compress takes a level from 1 to 9, or 0 for none");
		}
		return BertWriter.builder().dialect(dialect()).limits(Codec.UNLIMITED).compression(this.compression).build();
	}

	/** Writes the terms that the producer gives, and returns the producer's exit code. */
	int write(Terminal terminal, ToIntFunction<Consumer<Term>> producer) {
		try {
			if (this.file == null || this.file.toString().equals("-")) {
				return write(terminal.out(), terminal.isTerminal(1) ? Format.BYTES : Format.PLAIN, producer);
			}
			Format named = Objects.requireNonNullElse(Format.byExtension(this.file.toString()), Format.PLAIN);
			if (isStream(this.file)) {
				try (OutputStream out = new BufferedOutputStream(
						Files.newOutputStream(this.file, StandardOpenOption.APPEND))) {
					return write(out, named, producer);
				}
			}
			try (PendingFile pending = new PendingFile(Files.exists(this.file) ? this.file.toRealPath() : this.file)) {
				int exitCode = write(pending.out(), named, producer);
				if (exitCode == ExitCode.OK && !this.hasWritten && Files.exists(this.file)) {
					throw CommandException.failed("There is no term to write, so " + this.file + " is left as it is");
				}
				if (exitCode == ExitCode.OK) {
					pending.commit();
				}
				return exitCode;
			}
		}
		catch (IOException ex) {
			throw new OutputException(String.valueOf(this.file), ex);
		}
	}

	/** A device, a named pipe and the file behind a descriptor must not be replaced. */
	private static boolean isStream(Path file) {
		return (Files.exists(file) && !Files.isRegularFile(file))
				|| file.toString().matches("/dev/std(out|err)|/(dev|proc/\\w+)/fd/\\d+");
	}

	private int write(OutputStream out, Format otherwise, ToIntFunction<Consumer<Term>> producer) throws IOException {
		Format chosen = Objects.requireNonNullElse(this.format, otherwise);
		TermFileFormat binary = chosen.binary();
		BertWriter writer = writer();
		TermFileWriter records = (binary != null) ? new TermFileWriter(out, binary, writer) : null;
		return producer.applyAsInt((term) -> {
			this.hasWritten = true;
			try {
				if (records != null) {
					records.write(term);
				}
				else {
					out.write((SpelledBytes.encode(writer.write(term), chosen) + "\n")
						.getBytes(StandardCharsets.US_ASCII));
				}
			}
			catch (IOException ex) {
				throw new OutputException(String.valueOf(this.file), ex);
			}
		});
	}

}
