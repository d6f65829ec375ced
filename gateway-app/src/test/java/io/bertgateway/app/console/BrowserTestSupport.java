package io.bertgateway.app.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

import io.bertgateway.app.RunningGateway;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/** Gives each test a new page of a real Chromium, and a demo gateway. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BrowserTestSupport {

	private static final int PATIENCE_MILLIS = 60_000;

	final int port = ServerProcess.freePort();

	final String origin = "http://127.0.0.1:" + this.port;

	/**
	 * Uncaught errors, breaches of the page's policy, dialogs and requests to other
	 * origins.
	 */
	private final List<String> faults = new ArrayList<>();

	Page page;

	private Playwright playwright;

	private Browser browser;

	private RunningGateway gateway;

	@BeforeAll
	void startBrowser() {
		BrowserType.LaunchOptions options = new BrowserType.LaunchOptions().setExecutablePath(Peer.CHROMIUM.require())
			.setArgs(List.of("--disable-quic", "--disable-background-networking", "--disable-component-update",
					"--disable-sync"));
		this.playwright = Playwright
			.create(new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
		this.browser = this.playwright.chromium().launch(options);
		PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
	}

	@BeforeEach
	void openPage() {
		if (this.gateway == null) {
			startGateway();
		}
		this.faults.clear();
		this.page = this.browser.newPage(new Browser.NewPageOptions().setViewportSize(1280, 720)
			.setPermissions(List.of("clipboard-read", "clipboard-write")));
		this.page.setDefaultTimeout(PATIENCE_MILLIS);
		this.page.onPageError(this.faults::add);
		this.page.onDialog((dialog) -> {
			this.faults.add("A dialog: " + dialog.message());
			dialog.dismiss();
		});
		this.page.onConsoleMessage((message) -> {
			if (message.text().contains("Content Security Policy")) {
				this.faults.add(message.text());
			}
		});
		this.page.onRequest((request) -> {
			if (!request.url().startsWith(this.origin)) {
				this.faults.add(request.url());
			}
		});
	}

	@AfterEach
	void closePage() {
		this.page.close();
		assertThat(this.faults).isEmpty();
	}

	@AfterAll
	void stopAll() {
		stopGateway();
		if (this.playwright != null) {
			this.playwright.close();
		}
	}

	void startGateway() {
		List<String> properties = new ArrayList<>(properties());
		properties.add("server.port=" + this.port);
		this.gateway = RunningGateway.demo(properties.toArray(String[]::new));
	}

	/** Returns what to set beside the demo's own properties. */
	List<String> properties() {
		return List.of();
	}

	void stopGateway() {
		if (this.gateway != null) {
			this.gateway.close();
			this.gateway = null;
		}
	}

	/**
	 * Runs a module in a page of the gateway's origin, and returns what it logs.
	 */
	String runModule(String source) {
		// Unlike the console, a file shown as text may run an inline script.
		this.page.navigate(this.origin + "/bert/bert.js");
		return (String) this.page.evaluate("""
				async (source) => {
				  const lines = [];
				  console.log = (...values) => lines.push(values.join(' '));
				  const script = Object.assign(document.createElement('script'), { type: 'module' });
				  script.textContent = `${source};\\nfinished();`;
				  await new Promise((resolve, reject) => {
				    window.finished = resolve;
				    window.onerror = script.onerror = reject;
				    document.head.append(script);
				  });
				  return lines.join(', ');
				}""", source.replace("localhost:8080", "127.0.0.1:" + this.port));
	}

}
