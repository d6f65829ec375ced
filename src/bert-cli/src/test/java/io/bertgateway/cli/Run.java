package io.bertgateway.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Stream;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A finished run of the command.
 *
 * @param exitCode what the shell sees
 * @param bytes standard output, one character for each byte
 * @param err standard error
 */
record Run(int exitCode, String bytes, String err) {

	static Run bert(Object... arguments) {
		return piped(new byte[0], arguments);
	}

	static Run piped(String input, Object... arguments) {
		return piped(input.getBytes(StandardCharsets.UTF_8), arguments);
	}

	static Run piped(byte[] input, Object... arguments) {
		return in(Map.of(), "", input, arguments);
	}

	/**
	 * Runs in this JVM, with the given variables and with some descriptors as terminals.
	 */
	static Run in(Map<String, String> environment, String terminals, byte[] input, Object... arguments) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		ByteArrayOutputStream err = new ByteArrayOutputStream();
		int exitCode = Bert.run(new Terminal(new ByteArrayInputStream(input), out, err, environment, terminals),
				Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
		return new Run(exitCode, out.toString(StandardCharsets.ISO_8859_1), err.toString(StandardCharsets.UTF_8));
	}

	/** Returns Erlang text in the external format, as the input of a run. */
	static byte[] encoded(String text) {
		return piped(text, "encode").binary();
	}

	String out() {
		return new String(this.bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
	}

	/** Returns the output of a run that must have succeeded. */
	String text() {
		assertThat(this.exitCode).as(this.err).isZero();
		return out();
	}

	byte[] binary() {
		assertThat(this.exitCode).as(this.err).isZero();
		return this.bytes.getBytes(StandardCharsets.ISO_8859_1);
	}

	Term term() {
		return BertReader.create().read(binary());
	}

	/** Returns the messages of a run that must have ended with this code. */
	String failure(int expected) {
		assertThat(this.exitCode).as(this.err).isEqualTo(expected);
		assertThat(this.err).doesNotContain("\tat ");
		return this.err;
	}

}
