package io.bertgateway.benchmarks.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Runs a program that ends by itself. */
public final class Programs {

	private Programs() {
	}

	public static String run(String... command) throws IOException, InterruptedException {
		return run(List.of(command));
	}

	/** Returns what the program printed, or throws if it failed. */
	public static String run(List<String> command) throws IOException, InterruptedException {
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		process.getOutputStream().close();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		if (process.waitFor() != 0) {
			throw new IOException(String.join(" ", command) + " failed: " + output);
		}
		return output;
	}

	/** Returns a program of the running JDK, such as {@code java}. */
	public static String ofJdk(String name) {
		return Path.of(System.getProperty("java.home"), "bin", name).toString();
	}

}
