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
import io.bertgateway.benchmarks.server.PeerSuite;
import io.bertgateway.benchmarks.server.ServerSuite;
import io.bertgateway.benchmarks.soak.Soak;

/** Runs the comparisons from this module's folder, and prints their tables. */
@Command(name = "src/bert-benchmarks/run",
		description = "Measures BERT Gateway beside its peers, in interleaved rounds.")
public final class Benchmarks implements Callable<Integer> {

	@Parameters(paramLabel = "SUITE",
			description = "peers, server, node, codec, javascript or soak; by default all but the last.")
	private List<Suite> suites = List.of(Suite.PEERS, Suite.SERVER, Suite.NODE, Suite.CODEC, Suite.JAVASCRIPT);

	@Option(names = "--quick", description = "Shorter rounds and warm-ups.")
	private boolean quick;

	@Option(names = "--only", paramLabel = "REGEX",
			description = "Only the peers, server cases and workloads whose name has a match, such as 'BERT|gRPC' or 'refs'.")
	private Pattern only = Pattern.compile("");

	@Option(names = "--rounds", paramLabel = "N", description = "How many rounds are measured; by default 5.")
	private int rounds = 5;

	@Option(names = "--warm-up", paramLabel = "SECONDS",
			description = "How long each JVM that serves is called before the rounds; by default 90, or 30 if quick.")
	private @Nullable Double warmUp;

	@Option(names = "--pause", description = "Waits for Enter after the servers' warm-up, and then repeats it.")
	private boolean pause;

	@Option(names = "--jvm", paramLabel = "OPTION",
			description = "An option for the measured JVMs, such as a profiler's. May be repeated.")
	private List<String> jvmOptions = List.of();

	@Option(names = "--against", paramLabel = "JAR",
			description = "Compares the server with another build of gateway-app, in place of Erlang.")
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
		double usualWarmUp = this.quick ? 30 : 90;
		Settings settings = new Settings(this.quick, this.rounds, (this.warmUp != null) ? this.warmUp : usualWarmUp,
				this.pause, this.only, this.jvmOptions, work);
		Programs.run("escript", "src/main/erlang/workloads.escript", work.toString());
		System.out.printf(
				"Java %s and OTP %s on %d cores. Each figure is a median of interleaved rounds; in brackets are the least and the greatest of a round.%n",
				Runtime.version(),
				Programs.run("erl", "-noinput", "-eval", "io:put_chars(erlang:system_info(otp_release)), halt()."),
				Runtime.getRuntime().availableProcessors());
		boolean passed = true;
		for (Suite suite : this.suites) {
			switch (suite) {
				case PEERS -> print(new PeerSuite(settings).run());
				case SERVER -> print((this.otherBuild != null) ? new ServerSuite(settings).runAgainst(this.otherBuild)
						: new ServerSuite(settings).run());
				case NODE -> print(new NodeSuite(settings).run());
				case CODEC -> print(new CodecSuite(settings).run());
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

		PEERS, SERVER, NODE, CODEC, JAVASCRIPT, SOAK

	}

}
