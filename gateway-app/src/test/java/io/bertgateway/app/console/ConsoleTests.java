package io.bertgateway.app.console;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ConsoleTests extends BrowserTestSupport {

	private static final String MARKUP = "<img src=x onerror=alert(1)>";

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
		this.page.locator("#filter").fill("demo.person");
		expect("#modules button").hasCount(1);
		List.of("Tab", "Tab", "Enter").forEach(this.page.keyboard()::press);
		expect("#signature").containsText("person(name :: ");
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
		button("Copy as JavaScript").click();
		expect("#copied").containsText("Copied");
		assertThat(runModule((String) this.page.evaluate("navigator.clipboard.readText()")))
			.isEqualTo("18446744073709551617,2,it's");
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
	void fitsEachThemeAndANarrowScreen() {
		logIn("calc_auth_token");
		expect("#modules").containsText("CalcPrivate");
		request("Call", "CalcPrivate", "sum", "5, 6");
		request("Subscribe", "Demo", "count", "3");
		request("Call", "Demo", "divide", "1, 0");
		request("Call", "Demo", "echo",
				"#{id => 4711, name => <<\"Ada\">>, scores => [9.5, 7.25],\n  roles => [author, admin], position => {51.5, -0.12}}");
		expect("#answer").containsText("4711");
		screenshot("light");
		this.page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
		expect("html").hasCSS("background-color", "rgb(15, 17, 23)");
		screenshot("dark");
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
