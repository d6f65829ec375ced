package io.bertgateway.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

import io.bertgateway.benchmarks.codec.CodecSuite;
import io.bertgateway.benchmarks.report.Programs;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.server.NodeSuite;
import io.bertgateway.benchmarks.server.ServerSuite;
import io.bertgateway.benchmarks.soak.Soak;

/** Runs the comparisons from this module's folder, and prints their tables. */
@Command(name = "src/bert-benchmarks/run",
		description = "Measures BERT Gateway beside its peers, in interleaved rounds.")
public final class Benchmarks implements Callable<Integer> {

	@Parameters(paramLabel = "SUITE", description = "codec, server, node, javascript or soak; by default all but soak.")
	private List<Suite> suites = List.of(Suite.CODEC, Suite.SERVER, Suite.NODE, Suite.JAVASCRIPT);

	@Option(names = "--quick",
			description = "Fewer and shorter rounds: about four minutes for each of codec and server.")
	private boolean quick;

	@Option(names = "--only", paramLabel = "REGEX",
			description = "Only the codec and server cases whose name has a match, such as 'decode users$' or 'WebSocket'.")
	private Pattern only = Pattern.compile("");

	@Option(names = "--rounds", paramLabel = "N", description = "How many rounds are measured.")
	private int rounds;

	@Option(names = "--jvm", paramLabel = "OPTION",
			description = "An option for the measured JVMs, such as a profiler's. May be repeated.")
	private List<String> jvmOptions = List.of();

	@Option(names = "--against", paramLabel = "JAR",
			description = "Compares the server with another build of gateway-app, in place of the peers.")
	private @Nullable Path otherBuild;

	@Option(names = "--minutes", paramLabel = "N", description = "How long the soak lasts; by default 10.")
	private double minutes = 10;

	@Option(names = { "-h", "--help" }, usageHelp = true, description = "Shows this text.")
	boolean help;

	public static void main(String[] args) {
		System.exit(new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
	}

	@Override
	public Integer call() throws Exception {
		Path work = Files.createDirectories(Path.of("target", "work").toAbsolutePath());
		Settings settings = new Settings(this.quick, (this.rounds > 0) ? this.rounds : 5, this.only, this.jvmOptions,
				work);
		Programs.run("escript", "src/main/erlang/workloads.escript", work.toString());
		System.out.printf(
				"Java %s on %d cores. Each figure is a median of interleaved rounds; in brackets are the least and the greatest ratio of a round.%n",
				Runtime.version(), Runtime.getRuntime().availableProcessors());
		boolean passed = true;
		for (Suite suite : this.suites) {
			switch (suite) {
				case CODEC -> print(new CodecSuite(settings).run());
				case SERVER -> print((this.otherBuild != null) ? new ServerSuite(settings).runAgainst(this.otherBuild)
						: new ServerSuite(settings).run());
				case NODE -> print(new NodeSuite(settings).run());
				case JAVASCRIPT ->
					print(Programs.run("node", "javascript.mjs", work.toString(), this.quick ? "150" : "500"));
				case SOAK -> passed &= new Soak(settings, Duration.ofSeconds(Math.round(60 * this.minutes))).run();
			}
		}
		return passed ? 0 : 1;
	}

	private static void print(Object table) {
		System.out.printf("%n%s", table);
	}

	enum Suite {

		CODEC, SERVER, NODE, JAVASCRIPT, SOAK

	}

}
