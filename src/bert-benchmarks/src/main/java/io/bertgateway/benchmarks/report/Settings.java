package io.bertgateway.benchmarks.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What to measure, and for how long.
 *
 * @param quick whether rounds are short
 * @param rounds how many times each contender is measured in one process
 * @param warmUp the seconds for which each JVM that serves is called before the rounds
 * @param pause whether the rounds wait for the user
 * @param only finds the names of the wanted cases
 * @param jvmOptions for the measured JVMs
 * @param work the folder of the workloads, programs and logs
 */
public record Settings(boolean quick, int rounds, double warmUp, boolean pause, Pattern only, List<String> jvmOptions,
		Path work) {
	public boolean wants(String name) {
		return this.only.matcher(name).find();
	}

	/** Returns the command of a measured JVM. */
	public List<String> java(String... arguments) {
		List<String> command = new ArrayList<>(List.of(Programs.ofJdk("java")));
		command.addAll(this.jvmOptions);
		command.addAll(List.of(arguments));
		return command;
	}
}
