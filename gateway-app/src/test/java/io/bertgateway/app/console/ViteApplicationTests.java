package io.bertgateway.app.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

import io.bertgateway.app.RunningGateway;
import io.bertgateway.shop.Shop;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Npm;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A user's front end: it installs the packed package, generates its types, passes strict
 * TypeScript, and runs in Chromium behind Vite's proxy.
 */
class ViteApplicationTests extends BrowserTestSupport {

	private static final String PAGE = "docs/typescript.md";

	private static final Path TOOLS = Docs.root().resolve("src/bert-js/node_modules/.bin");

	/** Vite has the page's port, and the test starts a gateway of its own. */
	@Override
	void startGateway() {
	}

	@Test
	void isTypedFromTheBeanToTheBrowser(@TempDir Path folder) throws Exception {
		install(folder);
		try (RunningGateway gateway = RunningGateway.start("spring.main.sources=" + Shop.class.getName(),
				"bert.gateway.public-modules=Shop,Bert")) {
			String address = "127.0.0.1:" + gateway.httpPort();
			generate(folder, address);
			Files.writeString(folder.resolve("src/example.ts"), Docs.block(PAGE, "ts", "placeOrder"));
			Files.writeString(folder.resolve("vite.config.js"),
					Docs.block("docs/browser.md", "js", "vite.config.js").replace("localhost:8080", address));
			Peer.run(new ProcessBuilder(TOOLS.resolve("tsc").toString()).directory(folder.toFile()));
			Peer.run(vite(folder, "build"));
			try (ServerProcess server = new ServerProcess(
					vite(folder, "preview", "--host", "127.0.0.1", "--port", String.valueOf(this.port), "--strictPort"),
					folder.resolve("vite.log"))) {
				server.awaitPort(this.port);
				this.page.navigate(this.origin);
				assertThat(this.page.locator("output:not(:empty)").textContent().lines()).containsExactly("OPEN",
						"PAID",
						"{id:9007199254740993n,customerName:Zoë,lines:[{sku:a7,unitPrice:2}],status:OPEN,note:soon,"
								+ "placedAt:1970-01-01T00:00:01.000Z}",
						"[Uint8Array,3,2,1] [Uint8Array,2,255]", "[Map] [Map,[1n,true],[9223372036854775807n,false]]",
						"[Map,[PAID,1.5]]", "42", "19.90", "{name:tea,children:[{name:green,children:[]}]}",
						"{kind:found,point:{x:1,y:2}} {kind:missing}", "422", "16");
			}
		}
	}

	@Test
	void thePackageShowsTheExamplesOfTheManual() {
		String readme = "src/bert-js/README.md";
		assertThat(Docs.blocks(readme, "sh")).isEqualTo(Docs.blocks(PAGE, "sh"));
		assertThat(Docs.blocks(readme, "ts")).isEqualTo(Docs.blocks(PAGE, "ts"));
		assertThat(Docs.blocks("docs/browser.md", "js")).containsAll(Docs.blocks(readme, "js"));
	}

	private static void install(Path folder) throws IOException {
		FileSystemUtils.copyRecursively(Peer.script("vite-app"), folder);
		Npm.run("pack", "--pack-destination", folder);
		try (Stream<Path> files = Files.list(folder)) {
			Path archive = files.filter((file) -> file.toString().endsWith(".tgz")).findAny().orElseThrow();
			Peer.run(Peer.NPM.command("install", "--offline", "--no-audit", archive).directory(folder.toFile()));
		}
		assertThat(folder.resolve("node_modules/bert-gateway/README.md")).exists();
	}

	private static void generate(Path folder, String address) {
		String command = Docs.block(PAGE, "sh", "generate")
			.strip()
			.replace("npx", "exec --offline --no --")
			.replace("localhost:8080", address);
		Peer.run(Peer.NPM.command((Object[]) command.split(" ")).directory(folder.toFile()));
		assertThat(Peer.run(Peer.NPM.command((Object[]) (command + " --check").split(" ")).directory(folder.toFile())))
			.contains("is up to date");
		assertThat(folder.resolve("src/api.ts")).content()
			.contains("/** Sells tea. */", "/** NotBlank */", "export type Status = 'OPEN' | 'PAID';")
			.doesNotContain("margin", "@ts-ignore");
	}

	private static ProcessBuilder vite(Path folder, String... arguments) {
		return Peer.NODE.command(Stream.concat(Stream.of(TOOLS.resolve("vite")), Stream.of(arguments)).toArray())
			.directory(folder.toFile());
	}

}
