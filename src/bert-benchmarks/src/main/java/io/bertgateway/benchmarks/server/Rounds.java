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

	/** Code that was compiled for one load may be compiled again for the next. */
	private static final int WARM_UP_PASSES = 2;

	private final Map<Load, List<Load.Result>> results = new HashMap<>();

	private final Settings settings;

	Rounds(Settings settings) {
		this.settings = settings;
	}

	/** Shares one JVM's warm-up among the loads that will call it. */
	void warmUp(Collection<Load> loads) throws Exception {
		System.err.println("warming up");
		for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
			for (Load load : loads) {
				load.run(0, this.settings.warmUp() / WARM_UP_PASSES / loads.size());
			}
		}
	}

	void measure(Collection<Load> loads) throws Exception {
		if (this.settings.pause()) {
			System.err.println("press Enter to measure");
			System.in.read();
		}
		for (int round = 1; round <= this.settings.rounds(); round++) {
			System.err.println("round " + round);
			for (Load load : loads) {
				this.results.computeIfAbsent(load, (first) -> new ArrayList<>())
					.add(this.settings.quick() ? load.run(0.3, 1.2) : load.run(1, 5));
			}
		}
	}

	Samples samples(Load load, ToDoubleFunction<Load.Result> figure) {
		return Samples.of(Objects.requireNonNull(this.results.get(load)), figure);
	}

}
