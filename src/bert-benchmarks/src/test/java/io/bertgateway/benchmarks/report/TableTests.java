package io.bertgateway.benchmarks.report;

import java.util.List;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class TableTests {

	@Test
	void ratiosAreTakenWithinEachRound() {
		Table table = Table.ofComparisons();
		table.compare("calls", "/s", samples(3000.0, 1000.0, 8000.0), "peer", samples(1000.0, 1000.0, 2000.0));
		table.compare("time", "µs", samples(2.0, 12.0), "peer", samples(1.0, 3.0));
		table.compare("other", "kB", samples(1.23456), "peer", samples(1.0));
		assertThat(table.toString().lines()).containsExactly("| Case | Ours | Compared with | Theirs | Ratio |",
				"|---|--:|--:|--:|--:|", "| calls | 3,000 /s | peer | 1,000 /s | 3 (1 to 4) |",
				"| time | 7 µs | peer | 2 µs | 3 (2 to 4) |",
				"| other | 1.23 kB | peer | 1 kB | 1.23 (1.23 to 1.23) |");
	}

	private static Samples samples(Double... rounds) {
		return new Samples(List.of(rounds));
	}

}
