package io.bertgateway.app.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.microsoft.playwright.WebSocketFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Npm;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;

class BrowserClientTests extends BrowserTestSupport {

	private static final String PAGE = "docs/browser.md";

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void runsTheFirstExampleInEitherKindOfFrame(boolean base64) {
		List<WebSocketFrame> frames = new ArrayList<>();
		this.page.onWebSocket((socket) -> {
			socket.onFrameSent(frames::add);
			socket.onFrameReceived(frames::add);
		});
		String example = Docs.block(PAGE, "js", "CalcPrivate").replace("base64: true", "base64: " + base64);
		assertThat(runModule(example)).isEqualTo("11, 1, 2, 3");
		assertThat(frames).isNotEmpty().allMatch((frame) -> (frame.text() != null) == base64);
	}

	@ParameterizedTest
	@ValueSource(strings = { "timeout: 100", "lossless" })
	void logsWhatTheCommentsOfAnExampleSay(String text) {
		String example = Docs.block(PAGE, "js", text);
		assertThat(runModule(example)).isEqualTo(Pattern.compile("; // (.*)")
			.matcher(example)
			.results()
			.map((comment) -> comment.group(1))
			.collect(Collectors.joining(", ")));
	}

	@Test
	void carriesValuesErrorsAndLongStreams() {
		assertThat(runModule(
				"""
						import { connect, atom, binary, encode64, map, tuple } from '/bert/bert.js';
						const gateway = await connect('/bert/ws');
						const value = [tuple(atom('é'), -1, 2n ** 70n, 0.5), '€🚀', binary([255]), map([[1, null]]), { on: true }, new Date(5)];
						console.log(encode64(await gateway.call('Demo', 'echo', value)) === encode64(value));
						console.log((await gateway.call('Demo', 'echo', 'x'.repeat(3e6))).length);
						console.log((await gateway.call('Demo', 'person', 'Ada', 36)).age);
						await gateway.call('Demo', 'divide', 1, 0).catch((error) => console.log(error.type, error.code, error.class));
						await gateway.call('CalcPrivate', 'sum', 1, 2).catch((error) => console.log(error.type, error.code));
						for await (const n of gateway.subscribe('Demo', 'count', 1e9)) if (n === 500) { console.log(n); break; }
						const sums = await Promise.all(Array.from({ length: 1000 }, (_, i) => gateway.call('CalcPublic', 'sum', i, 1)));
						console.log(sums.every((sum, i) => sum === i + 1));
						"""))
			.isEqualTo("true, 3000000, 36, user 601 java.lang.ArithmeticException, protocol 401, 500, true");
	}

	@Test
	void failsAnOversizedRequestAloneAndExplainsAWrongPath() {
		assertThat(runModule("""
				import { connect } from '/bert/bert.js';
				const gateway = await connect('/bert/ws');
				const results = await Promise.allSettled([
				  gateway.call('Demo', 'sleep', 200).then(() => 'slept'),
				  gateway.call('Demo', 'echo', new Uint8Array(33 << 20)),
				  gateway.call('CalcPublic', 'sum', 1, 2),
				  Array.fromAsync(gateway.subscribe('Demo', 'count', 2)),
				]);
				console.log(...results.map(({ value, reason }) => value ?? reason.code));
				await connect('/bert/wrong').catch((error) => console.log(error.message.split(': ')[1]));
				""")).isEqualTo("slept 413 3 1,2, the server answers HTTP 404; check the path");
	}

	@Test
	void survivesARestartAndLogsInAgain() {
		runModule("""
				import { connect } from '/bert/bert.js';
				window.logins = 0;
				window.gateway = await connect('/bert/ws', { token: () => (logins++, 'calc_auth_token') });
				window.stream = gateway.subscribe('Demo', 'count', 1e9);
				await stream.next();
				""");
		stopGateway();
		this.page.waitForFunction("gateway.state === 'reconnecting'");
		assertThat(this.page.evaluate("Array.fromAsync(stream).catch((error) => error.code)")).isEqualTo(503);
		this.page.evaluate("() => { window.queued = gateway.with({ timeout: 0 }).call('Demo', 'whoami'); }");
		startGateway();
		assertThat(this.page.evaluate("queued")).isEqualTo("calc");
		assertThat((Integer) this.page.evaluate("logins")).isGreaterThan(1);
	}

	@Test
	void thePackedPackageHasTypesAndCallsFromAnotherFolder(@TempDir Path folder) throws IOException {
		Npm.run("pack", "--pack-destination", folder);
		Files.writeString(folder.resolve("package.json"), "{\"type\": \"module\"}");
		try (Stream<Path> files = Files.list(folder)) {
			Path archive = files.filter((file) -> file.toString().endsWith(".tgz")).findAny().orElseThrow();
			Peer.run(Peer.NPM.command("install", "--offline", "--no-audit", archive).directory(folder.toFile()));
		}
		String example = Docs.block(PAGE, "js", "'bert-gateway'").replace("localhost:8080", "127.0.0.1:" + this.port);
		Path script = Files.writeString(folder.resolve("example.js"), example);
		assertThat(Peer.NODE.run("--experimental-websocket", script)).contains("Hello, Ada (36)");
		Path typed = Files.writeString(folder.resolve("typed.ts"), example + """
				import type { ConnectOptions } from 'bert-gateway';
				// @ts-expect-error
				const wrong: ConnectOptions = { base64: 1 };
				""");
		Npm.run("exec", "--no", "--", "tsc", "--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", typed);
	}

}
