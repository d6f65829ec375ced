package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.bertgateway.benchmarks.report.Programs;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * The load generator {@code berp-load}, which is in C so that it leaves the cores to the
 * server.
 */
final class Generator {

	private static final Pattern FIGURES = Pattern.compile("calls/s=(\\d+) p50_us=([\\d.]+) p99_us=([\\d.]+)");

	private final Path work;

	Generator(Path work) throws IOException, InterruptedException {
		this.work = work;
		Programs.run("cc", "-O2", "-o", work.resolve("berp-load").toString(), "src/main/c/berp-load.c");
	}

	/** Writes a request to a file, and returns its path. */
	String request(String module, String function, Term... arguments) throws IOException {
		Term call = Term.tuple(Term.atom("call"), Term.atom(module), Term.atom(function), Term.list(arguments));
		return Files.write(this.work.resolve(module + ".request"), BertWriter.of(Dialect.BERT).write(call)).toString();
	}

	/** Returns a load of 64 connections, with more of the program's options. */
	Load load(int port, String... options) {
		return new Run(this.work.resolve("berp-load"), port, 64, List.of(options));
	}

	private record Run(Path program, int port, int connections, List<String> options) implements Load {
		@Override
		public Result run(double warmUp, double seconds) throws IOException, InterruptedException {
			List<String> command = new ArrayList<>(List.of(this.program.toString(), "-p", Integer.toString(this.port),
					"-c", Integer.toString(this.connections), "-w", Double.toString(warmUp), "-s",
					Double.toString(seconds)));
			command.addAll(this.options);
			String output = Programs.run(command);
			Matcher figures = FIGURES.matcher(output);
			if (!figures.find()) {
				throw new IOException("berp-load gave no figures: " + output);
			}
			return new Result(Double.parseDouble(figures.group(1)), Double.parseDouble(figures.group(2)),
					Double.parseDouble(figures.group(3)));
		}

		@Override
		public Load alone() {
			return new Run(this.program, this.port, 1, this.options);
		}
	}

}
