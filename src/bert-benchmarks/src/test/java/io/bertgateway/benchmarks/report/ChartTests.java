package io.bertgateway.benchmarks.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ChartTests {

	@Test
	void barsStartAtZeroAndEachPanelHasItsOwnScale() {
		Chart chart = new Chart("ours"::equals);
		chart.add("small", bars(4000, 2000));
		chart.add("large", bars(1, 10));
		assertThat(chart.toString())
			.containsSubsequence("small", "width='230' height='18' fill='#1f6feb'", ">4,000<",
					"width='115' height='18' fill='#8c959f'", "large", "width='23' ", "width='230' ")
			.containsOnlyOnce(">theirs<");
	}

	private static Map<String, Samples> bars(double ours, double theirs) {
		return new TreeMap<>(Map.of("ours", new Samples(List.of(ours)), "theirs", new Samples(List.of(theirs))));
	}

}
