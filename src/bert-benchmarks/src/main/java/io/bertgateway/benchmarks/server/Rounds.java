package io.bertgateway.benchmarks.server;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

import io.bertgateway.benchmarks.report.Samples;
import io.bertgateway.benchmarks.report.Settings;

/** Gives each load its turn in each round, and keeps what they measure. */
final class Rounds {

	private final List<Collection<Load>> warmedUp = new ArrayList<>();

	private final Map<Load, List<Load.Result>> results = new HashMap<>();

	private final Settings settings;

	Rounds(Settings settings) {
		this.settings = settings;
	}

	/** Shares one JVM's warm-up among the loads that will call it. */
	void warmUp(Collection<Load> loads) throws Exception {
		this.warmedUp.add(loads);
		warmUp(loads, this.settings.warmUp());
	}

	// Many busy threads starve the JIT compiler, so two of three passes have one caller.
	private static void warmUp(Collection<Load> loads, double seconds) throws Exception {
		System.err.println("warming up");
		for (boolean alone : List.of(true, false, true)) {
			for (Load load : loads) {
				(alone ? load.alone() : load).run(0, seconds / 3 / loads.size());
			}
		}
	}

	void measure(Collection<Load> loads) throws Exception {
		if (this.settings.pause()) {
			System.err.println("press Enter to go on");
			System.in.read();
			for (Collection<Load> ofOneJvm : this.warmedUp) {
				warmUp(ofOneJvm, this.settings.warmUp());
			}
		}
		for (int round = 1; round <= this.settings.rounds(); round++) {
			System.err.print("round " + round + ": ");
			for (Load load : loads) {
				Load.Result result = this.settings.quick() ? load.run(0.2, 0.8) : load.run(1, 5);
				this.results.computeIfAbsent(load, (first) -> new ArrayList<>()).add(result);
				System.err.print(Math.round(result.callsPerSecond()) + " ");
			}
			System.err.println();
		}
	}

	Samples samples(Load load, ToDoubleFunction<Load.Result> figure) {
		return Samples.of(Objects.requireNonNull(this.results.get(load)), figure);
	}

}
