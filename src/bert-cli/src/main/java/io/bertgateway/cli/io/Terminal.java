package io.bertgateway.cli.io;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/** The streams and the environment of one run. */
public final class Terminal {

	private final InputStream in;

	private final Output out;

	private final PrintStream err;

	private final Map<String, String> environment;

	private final String terminals;

	private boolean showsProgress;

	/** Takes in {@code terminals} the digits of the descriptors that are terminals. */
	public Terminal(InputStream in, OutputStream out, OutputStream err, Map<String, String> environment,
			String terminals) {
		this.in = in;
		this.out = new Output(out, this::beforeOutput);
		this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
		this.environment = environment;
		this.terminals = terminals;
	}

	public static Terminal system() {
		String terminals = System.getProperty("bert.terminals");
		if (terminals == null) {
			StringBuilder found = new StringBuilder();
			for (int descriptor = 0; descriptor <= 2; descriptor++) {
				String device = deviceOf(descriptor);
				if (device.startsWith("/dev/pts/") || device.startsWith("/dev/tty")) {
					found.append(descriptor);
				}
			}
			terminals = found.toString();
		}
		return new Terminal(new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out),
				new FileOutputStream(FileDescriptor.err), System.getenv(), terminals);
	}

	/** Only Linux tells. */
	private static String deviceOf(int descriptor) {
		try {
			return Files.readSymbolicLink(Path.of("/proc/self/fd", Integer.toString(descriptor))).toString();
		}
		catch (IOException ex) {
			return "";
		}
	}

	/** Tells whether a write failed only because its reader has seen enough. */
	public static boolean isClosedPipe(OutputException failure) {
		String reason = String.valueOf(failure.getMessage());
		// The system words its errors in the user's language.
		return reason.startsWith("standard output")
				&& (reason.contains("pipe") || (!reason.contains("space") && deviceOf(1).startsWith("pipe:")));
	}

	public InputStream in() {
		return this.in;
	}

	public Output out() {
		return this.out;
	}

	/** Returns a variable of the environment, or null if it is unset or empty. */
	public @Nullable String variable(String name) {
		String value = this.environment.get(name);
		return (value == null || value.isEmpty()) ? null : value;
	}

	public boolean isTerminal(int descriptor) {
		return this.terminals.indexOf('0' + descriptor) >= 0;
	}

	public boolean wantsColor() {
		return isTerminal(1) && variable("NO_COLOR") == null && !"dumb".equals(variable("TERM"));
	}

	/** Writes a line to standard error, after the results that came before it. */
	public void message(String text) {
		this.out.flush();
		report(text);
	}

	/** Writes a line to standard error and leaves standard output alone. */
	public void report(String text) {
		clearProgress();
		this.err.println("bert: " + harmless(text));
	}

	/** Shows how far the work is, on a terminal in one line that an empty text clears. */
	public void progress(String text) {
		if (isTerminal(2)) {
			this.err.print("\r\033[K" + text);
			this.showsProgress = !text.isEmpty();
		}
		else if (!text.isEmpty()) {
			this.err.println(text);
		}
	}

	/** Tells whether a line of progress would be seen, and would not mix with results. */
	public boolean hasRoomForProgress() {
		return isTerminal(2) && !"dumb".equals(variable("TERM")) && !(isTerminal(1) && this.out.position() > 0);
	}

	public void clearProgress() {
		if (this.showsProgress) {
			progress("");
		}
	}

	private void beforeOutput() {
		if (isTerminal(1)) {
			clearProgress();
		}
	}

	/** Refuses whatever could steer a terminal, break a line, or reorder or hide text. */
	public static boolean isVisible(int character) {
		int type = Character.getType(character);
		return type != Character.CONTROL && type != Character.FORMAT && type != Character.LINE_SEPARATOR
				&& type != Character.PARAGRAPH_SEPARATOR;
	}

	/**
	 * Spells out the characters with which a file or a server could steer the terminal.
	 */
	public static String harmless(String text) {
		StringBuilder safe = new StringBuilder();
		text.codePoints().forEach((character) -> {
			if (!isVisible(character)) {
				safe.append("\\x{").append(Integer.toHexString(character).toUpperCase(Locale.ROOT)).append('}');
			}
			else {
				safe.appendCodePoint(character);
			}
		});
		return safe.toString();
	}

}
