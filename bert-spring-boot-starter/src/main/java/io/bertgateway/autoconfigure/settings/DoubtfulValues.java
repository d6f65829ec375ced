package io.bertgateway.autoconfigure.settings;

import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import org.springframework.util.PropertyPlaceholderHelper;
import org.springframework.util.unit.DataSize;

/** Finds values that bind without complaint, but not to what was meant. */
final class DoubtfulValues {

	/** A variable as shells, Kubernetes, Windows, templates and Maven write it. */
	private static final Pattern UNEXPANDED = Pattern.compile(
			"\\$([A-Z_][A-Z0-9_]*|[a-z_]+)|\\$\\(\\w+\\)|\\$\\{[^}]+}|%[A-Z_][A-Z0-9_]*%|\\$?\\{\\{.+}}|@[a-z._-]+@");

	/** To Spring, the sign after the colon of <code>${TOKEN:-}</code> is the default. */
	private static final Pattern SHELL_DEFAULT = Pattern.compile("(\\$\\{[^:{}]+:)[-=?+]");

	private static final String SHELL_MARK = "\0shell\0";

	private static final String NUMBER_MARK = "\0number\0";

	private static final PropertyPlaceholderHelper PLACEHOLDERS = new PropertyPlaceholderHelper("${", "}", ":", '\\',
			true);

	private final Settings settings;

	DoubtfulValues(Settings settings) {
		this.settings = settings;
	}

	void check(Findings findings) {
		for (Setting setting : this.settings.all()) {
			KnownKey key = setting.known().orElse(null);
			if (key == null || this.settings.isOfDisabledGateway(setting)) {
				continue;
			}
			if (this.settings.isOverridden(setting)) {
				checkReplacedEntry(setting, key, findings);
			}
			else if (key.isSecret()) {
				checkSecret(setting, findings);
			}
			else {
				checkValue(setting, key, findings);
			}
		}
	}

	private void checkReplacedEntry(Setting setting, KnownKey key, Findings findings) {
		List<Setting> entry = this.settings.entryOf(setting);
		if (key.isGuard() && !entry.isEmpty()
				&& entry.stream().noneMatch((other) -> other.known().filter(key::equals).isPresent())) {
			findings.warn(setting + " has no effect: " + entry.get(0) + " replaces the whole list, and does not set it",
					"Write all of a list in one place");
		}
	}

	private void checkSecret(Setting setting, Findings findings) {
		String traced = PLACEHOLDERS.replacePlaceholders(String.valueOf(mark(setting.property().getValue())),
				(name) -> mark(this.settings.unresolved(name)));
		if (traced.contains(SHELL_MARK)) {
			findings.refuse(
					setting + " refers to a variable that is not set, with a default in a shell's syntax."
							+ " Spring would take what follows the colon as the secret",
					"Set the variable, and write it as ${NAME}");
		}
		else if (UNEXPANDED.matcher(traced.strip()).matches()) {
			findings.refuse(setting + " is the name of a variable that nothing has replaced, which anyone could guess",
					"Set the variable, and write it as ${NAME}");
		}
		else if (traced.contains(NUMBER_MARK)) {
			findings.warn(
					setting + " was read as a number or a boolean, which may have changed it: 0123456 becomes 42798",
					"Put it in quotes");
		}
	}

	/** Leaves marks that show in the result only if Spring would use that part. */
	private static @Nullable String mark(@Nullable Object value) {
		if (value instanceof Number || value instanceof Boolean) {
			return NUMBER_MARK;
		}
		return (value != null) ? SHELL_DEFAULT.matcher(value.toString()).replaceAll("$1" + SHELL_MARK) : null;
	}

	private void checkValue(Setting setting, KnownKey key, Findings findings) {
		String value = this.settings.resolve(setting).strip();
		if (key.name().endsWith(".functions") && value.matches("[,\\s]*")) {
			findings.refuse(setting + " is empty",
					"List the functions that may be called. Only an entry without the key allows all of them");
		}
		else if (key.isGuard() && value.isEmpty() && key.type() != List.class) {
			findings.warn(setting + " is empty, so its default applies", "Give it a value, or remove it");
		}
		else if (key.type() == Duration.class && value.matches("[1-9]\\d{0,2}")) {
			findings.warn(setting + " is " + value + ", which means milliseconds",
					"Write " + value + "s for seconds, or " + value + "ms");
		}
		else if (key.type() == DataSize.class && value.matches("[1-9]\\d{0,2}")) {
			findings.warn(setting + " is " + value + ", which means bytes",
					"Write " + value + "MB for megabytes, or " + value + "B");
		}
	}

}
