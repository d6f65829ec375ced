package io.bertgateway.autoconfigure.settings;

import java.util.LinkedHashSet;
import java.util.Set;

import io.bertgateway.spring.BertConfigurationException;

/** Gathers what is wrong, so that one failed start shows all of it. */
final class Findings {

	private static final System.Logger logger = System.getLogger(BertSettingsAutoConfiguration.class.getName());

	private final Set<String> warnings = new LinkedHashSet<>();

	private final Set<String> problems = new LinkedHashSet<>();

	private final Set<String> remedies = new LinkedHashSet<>();

	void warn(String problem, String remedy) {
		this.warnings.add(problem + ". " + remedy);
	}

	void refuse(String problem, String remedy) {
		this.problems.add(problem);
		this.remedies.add(remedy);
	}

	void report() {
		this.warnings.forEach((warning) -> logger.log(System.Logger.Level.WARNING, warning));
		if (!this.problems.isEmpty()) {
			throw new BertConfigurationException(String.join(".\n", this.problems), String.join(".\n", this.remedies));
		}
	}

}
