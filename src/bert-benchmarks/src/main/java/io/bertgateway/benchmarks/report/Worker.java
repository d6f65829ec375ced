package io.bertgateway.benchmarks.report;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A program that stays warm between its turns. It answers each line with a line of
 * numbers, and ends with its input.
 */
public final class Worker implements AutoCloseable {

	private final Process process;

	private final Writer input;

	private final BufferedReader output;

	private final Path log;

	public Worker(List<String> command, Path log) throws IOException {
		this.process = new ProcessBuilder(command).redirectError(log.toFile()).start();
		this.input = this.process.outputWriter(StandardCharsets.UTF_8);
		this.output = this.process.inputReader(StandardCharsets.UTF_8);
		this.log = log;
	}

	public double[] ask(String line) throws IOException {
		this.input.append(line).append('\n').flush();
		String answer = this.output.readLine();
		if (answer == null) {
			throw new IOException("A measurement failed: see " + this.log);
		}
		return Arrays.stream(answer.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
	}

	@Override
	public void close() {
		this.process.destroy();
	}

}
