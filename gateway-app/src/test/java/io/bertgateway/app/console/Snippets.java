package io.bertgateway.app.console;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;

import org.junit.jupiter.api.Assumptions;

import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Npm;
import io.bertgateway.testing.Peer;

/** Runs what the console copies, with the tool that it is meant for. */
final class Snippets {

	private static final Path PACKAGE = Docs.root().resolve("src/bert-js");

	private static final Path CLI = Docs.root().resolve("src/bert-cli");

	private static boolean declared;

	private Snippets() {
	}

	/** Returns what the tool prints. */
	static String run(String language, String source, Path folder, Map<String, String> variables) throws IOException {
		Path file = Files.writeString(folder.resolve(language.equals("typescript") ? "main.mts" : "main"), source);
		ProcessBuilder command = switch (language) {
			case "typescript" -> compile(file, folder);
			case "elixir" -> Peer.NEWEST_ELIXIR.command(file);
			case "erlang" ->
				Peer.NEWEST_ERL.command("-noshell", "-eval", "io:format(\"~0p\", [file:script(main)]), halt().");
			case "bert" -> withBert(new ProcessBuilder("sh", "main"));
			default -> {
				Peer.CURL.require();
				yield new ProcessBuilder("sh", "main");
			}
		};
		command.environment().putAll(variables);
		String output = Peer.run(command.directory(folder.toFile()));
		return language.equals("curl") ? new String(Base64.getMimeDecoder().decode(output), StandardCharsets.ISO_8859_1)
				: output;
	}

	private static ProcessBuilder compile(Path file, Path folder) throws IOException {
		if (!declared) {
			Npm.run("run", "prepack");
			declared = true;
		}
		Path installed = Files.createDirectories(folder.resolve("node_modules")).resolve("bert-gateway");
		if (!Files.exists(installed)) {
			Files.createSymbolicLink(installed, PACKAGE);
		}
		Peer.run(new ProcessBuilder(PACKAGE.resolve("node_modules/.bin/tsc").toString(), "--strict", "--module",
				"nodenext", "--target", "es2023", "--skipLibCheck", file.toString())
			.directory(folder.toFile()));
		return Peer.NODE.command("--experimental-websocket", "main.mjs");
	}

	private static ProcessBuilder withBert(ProcessBuilder command) {
		Assumptions.assumeTrue(Files.exists(CLI.resolve("target/bert.jar")) || System.getenv("CI") != null,
				"Needs the jar that packaging src/bert-cli makes");
		command.environment().put("PATH", CLI.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
		return command;
	}

}
