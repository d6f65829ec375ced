package io.bertgateway.cli.io;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Ends a command, or its work on one file, with a message for the user. */
public final class CommandException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final int exitCode;

	public CommandException(int exitCode, String message) {
		super(message);
		this.exitCode = exitCode;
	}

	public static CommandException usage(String message) {
		return new CommandException(ExitCode.USAGE, message);
	}

	public static CommandException failed(String message) {
		return new CommandException(ExitCode.FAILED, message);
	}

	public int exitCode() {
		return this.exitCode;
	}

	/** Puts any failure into words. */
	public static String describe(Throwable failure) {
		if (failure instanceof UncheckedIOException unchecked) {
			return describe(Objects.requireNonNull(unchecked.getCause()));
		}
		if (failure instanceof OutOfMemoryError) {
			return "Out of memory; give Java more, for instance with BERT_JAVA_OPTS=-Xmx8g";
		}
		if (failure instanceof StackOverflowError) {
			return "The term is nested too deeply";
		}
		if (failure instanceof NoSuchFileException) {
			return "No such file or folder";
		}
		if (failure instanceof AccessDeniedException) {
			return "Permission denied";
		}
		String message = (failure instanceof FileSystemException file) ? file.getReason() : failure.getMessage();
		return (message != null) ? message : failure.getClass().getSimpleName();
	}

}
