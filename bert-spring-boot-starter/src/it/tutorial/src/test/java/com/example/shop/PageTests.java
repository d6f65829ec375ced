package com.example.shop;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Holds the manual's tutorial to this project. It is not part of the tutorial. */
@SpringBootTest(properties = { "WAREHOUSE_TOKEN=let-me-in-please", "bert.gateway.tcp.port=0" })
class PageTests {

	@Test
	void showsEachFileAsItIsHere() throws IOException {
		List<MatchResult> files = find("^`([\\w/.]+)`:\\n\\n```\\w+\\n((?s:.*?))^```$");
		assertThat(files).hasSize(6);
		for (MatchResult file : files) {
			assertThat(Path.of(file.group(1))).hasContent(file.group(2));
		}
	}

	@Test
	void showsWhatEachCallPrints(@Value("${local.bert.port}") int port) throws Exception {
		assumeTrue(System.getenv("CI") != null || Files.exists(root().resolve("src/bert-cli/target/bert.jar")),
				"Needs the bert command, which this build has not packaged");
		List<MatchResult> calls = find("^\\$ (bert .*)\\n((?:[^$`].*\\n)+)");
		assertThat(calls).hasSize(4);
		for (MatchResult call : calls) {
			ProcessBuilder shell = new ProcessBuilder("sh", "-c", call.group(1).replace(":9484", ":" + port));
			shell.environment().put("PATH", root().resolve("src/bert-cli/bin") + ":" + System.getenv("PATH"));
			byte[] output = shell.redirectErrorStream(true).start().getInputStream().readAllBytes();
			assertThat(new String(output, StandardCharsets.UTF_8)).isEqualTo(call.group(2));
		}
	}

	private static List<MatchResult> find(String pattern) throws IOException {
		String page = Files.readString(root().resolve("docs/tutorial.md"));
		return Pattern.compile(pattern, Pattern.MULTILINE).matcher(page).results().toList();
	}

	private static Path root() {
		Path folder = Path.of("").toAbsolutePath();
		while (!Files.exists(folder.resolve("docs/tutorial.md"))) {
			folder = folder.getParent();
		}
		return folder;
	}

}
