package io.bertgateway.app.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.forms.BriefLogins;
import io.bertgateway.forms.Forms;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Npm;

import static org.assertj.core.api.Assertions.assertThat;

class ConsoleTests extends BrowserTestSupport {

	private static final String MARKUP = "<img src=x onerror=alert(1)>";

	private static final String STORAGE = "JSON.stringify([{ ...localStorage }, { ...sessionStorage }, location.href])";

	@Override
	List<String> properties() {
		return List.of("spring.main.sources=" + Forms.class.getName() + "," + BriefLogins.class.getName(),
				"bert.gateway.public-modules=Bert,CalcPublic,Demo,Forms");
	}

	@BeforeEach
	void openConsole() {
		this.page.navigate(this.origin + "/");
		expect("#modules").containsText("CalcPublic");
	}

	@Test
	void logsInAndOut() {
		expect("#modules").not().containsText("CalcPrivate");
		request("Call", "CalcPrivate", "sum", "5, 6");
		expect("#outcome").hasText("Refused 401");
		logIn("wrong");
		expect("#login-problem").containsText("Not logged in");
		button("Cancel").click();
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		expect("#modules").containsText("CalcPrivate");
		button("Call").click();
		expect("#answer").hasText("11");
		button("Log out").click();
		expect("#modules").not().containsText("CalcPrivate");
		expect("#state").hasText("Connected");
	}

	@Test
	void callsByKeyboardAndShowsEachView() {
		this.page.keyboard().press("Control+k");
		this.page.keyboard().type("demo.person\n");
		expect("#signature-line").hasText("person(name: text, age: int32) → Person");
		this.page.keyboard().press("Control+a");
		this.page.keyboard().type("<<\"Ada\">>, 36");
		this.page.keyboard().press("Control+Enter");
		expect("#answer").containsText("name => <<\"Ada\">>");
		expect("#measures").hasText(Pattern.compile("[\\d.]+ m?s · \\d+ bytes"));
		this.page.locator("#answer-view [value=term]").press("ArrowRight");
		expect("#answer").containsText("\"age\": 36");
		this.page.keyboard().press("ArrowRight");
		expect("#answer").containsText("00000000  83 68 03 64 00 03 6d 75 78");
	}

	@Test
	void showsErrorsAndRecallsFromTheHistory() {
		expect("#no-history").isVisible();
		request("Call", "Demo", "divide", "1, {0");
		expect("#request-problem").containsText("line 1, column 6");
		request("Call", "Demo", "divide", "1, 0");
		expect("#failure").containsText("java.lang.ArithmeticException: / by zero");
		request("Cast", "Demo", "sleep", "1");
		expect("#outcome").hasText("Accepted");
		expect("#history button").hasCount(2);
		this.page.locator("#history button").last().click();
		expect("#outcome").hasText("Error 601");
		expect("#arguments").hasValue("1, 0");
		button("Clear").click();
		expect("#no-answer").isVisible();
	}

	@Test
	void subscribesAndStops() {
		request("Subscribe", "Demo", "count", "3");
		expect("#outcome").hasText("Done");
		expect("#answer").hasText("1 2 3");
		request("Subscribe", "Demo", "count", "1_000_000_000");
		expect("#measures").containsText("the last 200 shown");
		button("Stop").click();
		expect("#outcome").hasText("Stopped");
	}

	@Test
	void showsMarkupAsText() {
		request("Call", "Demo", "echo", "<<\"" + MARKUP + "\">>");
		expect("#answer").hasText("<<\"" + MARKUP + "\">>");
		this.page.locator("#answer-view [value=json]").check();
		expect("#answer").hasText('"' + MARKUP + '"');
		request("Call", MARKUP, "f", "");
		expect("#failure").containsText(MARKUP);
		expect("#history").containsText(MARKUP);
		expect("main img").hasCount(0);
	}

	@Test
	void sendsJsonExactlyAndCopiesJavaScriptThatRuns() {
		this.page.locator("#syntax [value=json]").check();
		request("Call", "Demo", "echo", "[18446744073709551617, 2.0, \"it's\"]");
		expect("#answer").hasText("[18446744073709551617, 2.0, <<\"it's\">>]");
		assertThat(runModule(copyAs("javascript"))).isEqualTo("18446744073709551617,2,it's");
	}

	@Test
	void passesEachListInOneStep() {
		this.page.locator("#filter").focus();
		List.of("Tab", "Tab").forEach(this.page.keyboard()::press);
		expect("#syntax :checked").isFocused();
		this.page.locator("#filter").fill("forms.add");
		List.of("ArrowDown", "ArrowDown", "Enter").forEach(this.page.keyboard()::press);
		expect("#arguments").isFocused();
		expect("#arguments").hasValue("1, 1");
	}

	@ParameterizedTest
	@ValueSource(strings = { "erlang", "json" })
	void everyExampleSucceedsAtTheFirstClick(String syntax) {
		List<Locator> functions = this.page.locator("#modules details[open] button").all();
		assertThat(functions).hasSizeGreaterThan(15);
		for (Locator function : functions) {
			this.page.locator("#syntax [value=" + syntax + "]").dispatchEvent("click");
			function.dispatchEvent("click");
			this.page.locator("#request .primary").dispatchEvent("click");
			expect("#outcome").not().hasAttribute("data-tone", "busy");
			assertThat(this.page.locator("#failure").textContent()).as(function.textContent()).isEmpty();
		}
		expect("#history [data-tone=good]").hasCount(functions.size());
	}

	@Test
	void unfoldsTypesThatReferToThemselves() {
		choose("trees");
		expect("#description").hasText("Checks its arguments.");
		expect("#types").isHidden();
		this.page.locator("#signature-line").click();
		Locator parents = this.page.getByText("parent: Category");
		parents.click();
		PlaywrightAssertions.assertThat(parents).hasCount(2);
		choose("placeOrder");
		expect("#types").containsText("email: text @EmailWhere the receipt goes.");
		choose("numbers");
		expect("#description").hasText(MARKUP);
	}

	@Test
	void aLinkFillsInTheFormAndNeitherLogsInNorCalls() {
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		request("Copy link", "Forms", "register", "<<\"a&b #é\"/utf8>>, <<\"hunter2\">>");
		expect("#request-note").hasText("Copied a link, without the secret values.");
		String link = clipboard();
		assertThat(link).doesNotContain("hunter2", "calc_auth_token");
		this.page.evaluate("sessionStorage.clear()");
		this.page.navigate(this.origin + "/bert/bert.js");
		this.page.navigate(link);
		expect("#signature-line").containsText("register");
		expect("#arguments").hasValue("<<\"a&b #é\"/utf8>>, <<>>");
		expect("#state").hasText("Connected");
		this.page.navigate(
				Docs.block("docs/console.md", "text", "#module").strip().replace("http://localhost:8080", this.origin));
		expect("#arguments").hasValue("6,3");
		expect("#no-history").isVisible();
	}

	@Test
	void keepsTheDraftAndTheHistoryWithoutSecrets() {
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		request("Call", "Demo", "echo", "[calc_auth_token]");
		request("Call", "Forms", "register", "<<\"ada\">>, <<\"hunter2\">>");
		expect("#answer").containsText("ada:hunter2");
		this.page.locator("#arguments").fill("<<\"ada\">>, <<\"hunter2");
		assertThat((String) this.page.evaluate(STORAGE)).contains("ada").doesNotContain("hunter2", "calc_auth_token");
		this.page.locator("#function").fill("add");
		this.page.locator("#arguments").fill("7, {");
		this.page.reload();
		expect("#signature-line").containsText("add");
		expect("#arguments").hasValue("7, {");
		expect("#history button").hasCount(2);
		this.page.locator("#history button").first().click();
		expect("#arguments").hasValue("<<\"ada\">>, <<>>");
		expect("#request-note").containsText("Secret values were left out");
		button("Clear").click();
		assertThat((String) this.page.evaluate(STORAGE)).doesNotContain("echo");
	}

	@Test
	void copiesAndDownloadsMoreThanItShows() throws IOException {
		request("Subscribe", "Demo", "count", "300");
		expect("#outcome").hasText("Done");
		expect("#answer").hasText(Pattern.compile("^101\\s"));
		button("Copy answer").click();
		expect("#answer-note").hasText("Copied the whole answer.");
		assertThat(clipboard().split(",")).hasSize(300);
		String text = "x".repeat(210_000);
		this.page.locator("#syntax [value=json]").check();
		request("Call", "Demo", "echo", '"' + text + '"');
		expect("#answer").containsText("The rest is not shown");
		assertThat(Files.readString(this.page.waitForDownload(button("Download")::click).path()))
			.isEqualTo("<<\"" + text + "\">>.\n");
	}

	@Test
	void showsAnExpiredLoginAndTakesANewOne() {
		this.page.clock().install();
		this.page.reload();
		logIn("brief_token");
		expect("#login").isHidden();
		this.page.waitForCondition(() -> {
			this.page.clock().fastForward(15_000);
			return this.page.locator("#state").textContent().equals("Login expired");
		});
		expect("#account").hasText("Log in");
		expect("#modules").not().containsText("CalcPrivate");
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		expect("#notice").isHidden();
	}

	@ParameterizedTest
	@ValueSource(strings = { "typescript", "elixir", "erlang", "bert", "curl" })
	void whatIsCopiedRunsWithItsTool(String language, @TempDir Path folder) throws IOException {
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		request("Copy link", "Forms", Forms.AWKWARD_NAME, "-1, " + Forms.AWKWARD_TERM);
		String source = copyAs(language);
		assertThat(source).doesNotContain("calc_auth_token", "\u202e", "\u001b");
		assertThat(Snippets.run(language, source, folder, Map.of("BERT_TOKEN", "calc_auth_token")))
			.contains("intact from calc");
		button("Log out").click();
		expect("#state").hasText("Connected");
		this.page.locator("#account").click();
		this.page.locator("#user").fill("ada");
		this.page.locator("#secret").fill("open sesame");
		this.page.keyboard().press("Enter");
		expect("#state").hasText("Logged in");
		assertThat(Snippets.run(language, copyAs(language), folder, Map.of("BERT_USER", "ada", "BERT_PASSWORD",
				"open sesame", "BERT_LOGIN", "{<<\"ada\">>, <<\"open sesame\">>}")))
			.contains("intact from ada");
	}

	@Test
	void decodesPastedBytes() {
		this.page.locator("#page [value=decoder]").check();
		expect("#nothing-pasted").isVisible();
		this.page.locator("#pasted").fill("g2gCdwVyZXBseWEL");
		expect("#decoded").hasText("{reply, 11}");
		this.page.locator("#pasted").fill("83 68 02 61 01");
		expect("#pasted-problem").containsText("cut short");
		expect("#decoded").isHidden();
	}

	@Test
	void showsALostConnectionAndRecovers() {
		logIn("calc_auth_token");
		expect("#state").hasText("Logged in");
		stopGateway();
		expect("#state").hasText("Disconnected");
		expect("#notice").containsText("Trying again");
		expect("#call").isDisabled();
		startGateway();
		request("Call", "Demo", "whoami", "");
		expect("#answer").hasText("<<\"calc\">>");
		expect("#notice").isHidden();
	}

	/**
	 * Leaves screenshots in the build folder; the light one is {@code docs/console.png}.
	 */
	@Test
	void isAccessibleInEachThemeAndOnANarrowScreen() throws IOException {
		Npm.run("ls", "axe-core");
		this.page.evaluate(Files.readString(Docs.root().resolve("src/bert-js/node_modules/axe-core/axe.min.js")));
		this.page.setViewportSize(1280, 800);
		logIn("calc_auth_token");
		expect("#modules").containsText("CalcPrivate");
		request("Call", "CalcPrivate", "sum", "5, 6");
		request("Subscribe", "Demo", "count", "3");
		request("Call", "Demo", "divide", "1, 0");
		this.page.getByText("place_order").click();
		button("Call").click();
		expect("#answer").containsText("customer_name");
		screenshot("light");
		this.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
		expect("html").hasCSS("background-color", "rgb(15, 17, 23)");
		this.page.locator("#signature-line").click();
		screenshot("dark");
		button("Copy as…").click();
		screenshot("dialog");
		button("Close").click();
		this.page.getByLabel("Theme").selectOption("light");
		expect("html").hasCSS("background-color", "rgb(243, 244, 247)");
		this.page.setViewportSize(320, 640);
		screenshot("narrow");
		assertThat(this.page.evaluate("document.documentElement.scrollWidth")).isEqualTo(320);
	}

	private void screenshot(String name) {
		this.page.mouse().move(0, 0);
		this.page.screenshot(
				new Page.ScreenshotOptions().setFullPage(true).setPath(Path.of("target", "console-" + name + ".png")));
		assertThat(this.page.evaluate("axe.run().then(({ violations }) => JSON.stringify(violations))"))
			.isEqualTo("[]");
	}

	private void choose(String function) {
		this.page.locator("#filter").fill(function);
		this.page.keyboard().press("Enter");
	}

	private String copyAs(String language) {
		button("Copy as…").click();
		this.page.locator("#language [value=" + language + "]").check();
		button("Copy").click();
		expect("#copied").containsText("Copied");
		button("Close").click();
		return clipboard();
	}

	private String clipboard() {
		return (String) this.page.evaluate("navigator.clipboard.readText()");
	}

	private void logIn(String token) {
		this.page.locator("#account").click();
		this.page.getByLabel("Token or password").fill(token);
		this.page.keyboard().press("Enter");
	}

	private void request(String kind, String module, String function, String arguments) {
		this.page.locator("#module").fill(module);
		this.page.locator("#function").fill(function);
		this.page.locator("#arguments").fill(arguments);
		button(kind).click();
	}

	private Locator button(String name) {
		return this.page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
	}

	private LocatorAssertions expect(String selector) {
		return PlaywrightAssertions.assertThat(this.page.locator(selector));
	}

}
