package io.bertgateway.js;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.testing.Npm;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Makes the scripts of {@code package.json} part of the Maven build.
 */
class JavaScriptTests {

	@ParameterizedTest
	@CsvSource({ "check:format, prettier", "check:lint, eslint", "check:types, tsc" })
	void passesCheck(String script, String tool) {
		assertThat(Npm.run("run", script)).contains("> " + tool);
	}

	@Test
	void passesItsOwnTests() {
		assertAllPassed(Npm.run("test"));
	}

	@Test
	void agreesWithErlang() {
		Peer.ESCRIPT.require();
		assertAllPassed(Npm.run("run", "test:erlang"));
	}

	private static void assertAllPassed(String report) {
		assertThat(report).containsPattern("pass [1-9]").contains("fail 0", "skipped 0");
	}

}
