package io.bertgateway.benchmarks.report;

import java.util.List;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class TableTests {

	@Test
	void ratiosAreTakenWithinEachRound() {
		Table table = new Table();
		table.add("calls", "/s", List.of(3000.0, 1000.0, 8000.0), "peer", List.of(1000.0, 1000.0, 2000.0),
				Target.atLeast(3.5));
		table.addSpeed("time", "µs", List.of(1.0, 3.0), "peer", List.of(2.0, 12.0), Target.atLeast(3));
		table.add("other", "kB", List.of(1.23456), "peer", List.of(1.0), Target.NONE);
		assertThat(table.toString().lines()).endsWith(
				"| calls | 3,000 /s | peer | 1,000 /s | 3 (1 to 4) | at least 3.5: **missed** |",
				"| time | 2 µs | peer | 7 µs | 3 (2 to 4) | at least 3: met |",
				"| other | 1.23 kB | peer | 1 kB | 1.23 (1.23 to 1.23) |  |");
	}

}
