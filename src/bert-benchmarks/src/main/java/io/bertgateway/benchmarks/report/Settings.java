package io.bertgateway.benchmarks.report;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What to measure, and for how long.
 *
 * @param quick whether rounds are short
 * @param rounds how many times each contender is measured in one process
 * @param only finds the names of the wanted cases
 * @param jvmOptions for the measured JVMs
 * @param work the folder of the workloads, programs and logs
 */
public record Settings(boolean quick, int rounds, Pattern only, List<String> jvmOptions, Path work) {
	public boolean wants(String name) {
		return this.only.matcher(name).find();
	}
}
