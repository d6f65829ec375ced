package com.example.library;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
		properties = { "server.address=127.0.0.1", "LIBRARIAN_PASSWORD=only-for-this-test" })
class LibraryApplicationTests {

	@LocalServerPort
	int port;

	@Test
	void aPageCallsAsItsVisitorUntilTheLogout() {
		Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator))
			.map((folder) -> Path.of(folder, "chromium"))
			.filter(Files::isExecutable)
			.findFirst();
		assumeTrue(chromium.isPresent() || System.getenv("CI") != null, "chromium is not installed");
		try (Playwright playwright = Playwright
			.create(new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))) {
			Page page = playwright.chromium()
				.launch(new BrowserType.LaunchOptions().setExecutablePath(chromium.orElseThrow())
					.setArgs(List.of("--disable-background-networking", "--disable-component-update")))
				.newContext()
				.newPage();
			page.context().setDefaultTimeout(60_000);
			page.navigate("http://127.0.0.1:" + this.port + "/library/");
			page.fill("#username", "ada");
			page.fill("#password", "only-for-this-test");
			page.click("text=Sign in >> nth=-1");
			page.click("text=Show the poetry shelf");
			assertThat(page.textContent("output:not(:empty)")).isEqualTo("Odes, Sonnets");

			Page logout = page.waitForPopup(() -> page.click("a"));
			logout.click("button");
			logout.waitForURL("**/login?logout");
			page.waitForCondition(() -> {
				page.click("button");
				return page.textContent("output").equals("Error 401");
			});
		}
	}

}
