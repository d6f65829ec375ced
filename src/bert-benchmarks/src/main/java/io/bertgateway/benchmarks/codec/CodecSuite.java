package io.bertgateway.benchmarks.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;
import io.bertgateway.benchmarks.report.Target;

/** Runs each codec case in JVMs of its own. */
public final class CodecSuite {

	private static final int WARM_UP_ROUNDS = 3;

	private final Settings settings;

	public CodecSuite(Settings settings) {
		this.settings = settings;
	}

	public Table run() throws RunnerException {
		Table table = new Table();
		for (CodecCase each : CodecCase.all()) {
			if (this.settings.wants(each.name())) {
				System.err.println(each.name());
				report(each, measure(each), table);
			}
		}
		return table;
	}

	private List<IterationResult> measure(CodecCase measured) throws RunnerException {
		int contenders = 1 + measured.peers().size();
		TimeValue turn = TimeValue.milliseconds((this.settings.quick() ? 1050 : 2400) / contenders);
		List<String> jvm = new ArrayList<>(List.of("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"));
		jvm.addAll(this.settings.jvmOptions());
		Options options = new OptionsBuilder().include(CodecBenchmark.class.getName())
			.param("name", measured.name())
			.param("folder", this.settings.work().toString())
			.mode(Mode.AverageTime)
			.timeUnit(TimeUnit.MICROSECONDS)
			.forks(this.settings.quick() ? 1 : 3)
			.jvmArgs(jvm.toArray(String[]::new))
			.warmupIterations(WARM_UP_ROUNDS * contenders)
			.warmupTime(turn)
			.measurementIterations(this.settings.rounds() * contenders)
			.measurementTime(turn)
			.addProfiler(GCProfiler.class)
			.shouldFailOnError(true)
			.output(this.settings.work().resolve("jmh.log").toString())
			.build();
		return new Runner(options).runSingle()
			.getBenchmarkResults()
			.stream()
			.flatMap((fork) -> fork.getIterationResults().stream())
			.toList();
	}

	private static void report(CodecCase measured, List<IterationResult> turns, Table table) {
		List<String> peers = measured.peers();
		List<List<Double>> times = byContender(turns, peers.size() + 1, (turn) -> turn.getPrimaryResult().getScore());
		for (int i = 0; i < peers.size(); i++) {
			String peer = peers.get(i);
			if (measured.kind() == CodecCase.Kind.SCALING) {
				table.add(measured.name(), "µs", times.get(0), peer, times.get(i + 1), measured.target(peer));
			}
			else {
				table.addSpeed(measured.name(), "µs", times.get(0), peer, times.get(i + 1), measured.target(peer));
			}
		}
		if (measured.equals(new CodecCase(CodecCase.Kind.TERMS, false, "users"))) {
			List<List<Double>> memory = byContender(turns, peers.size() + 1,
					(turn) -> Objects.requireNonNull(turn.getSecondaryResults().get("gc.alloc.rate.norm")).getScore()
							/ 1000);
			table.add("memory allocated to decode users", "kB", memory.get(0), peers.get(0), memory.get(1),
					Target.atMost(1.0 / 3));
		}
	}

	private static List<List<Double>> byContender(List<IterationResult> turns, int contenders,
			ToDoubleFunction<IterationResult> figure) {
		List<List<Double>> figures = Stream.<List<Double>>generate(ArrayList::new).limit(contenders).toList();
		for (int i = 0; i < turns.size(); i++) {
			figures.get(i % contenders).add(figure.applyAsDouble(turns.get(i)));
		}
		return figures;
	}

}
