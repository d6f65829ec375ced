package io.bertgateway.autoconfigure.settings;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the keys that nothing binds, and what was probably meant. */
final class UnknownKeys {

	/** What Kubernetes injects for each Service, after the Service's name. */
	private static final Pattern SERVICE_LINK = Pattern
		.compile(".*\\.(service\\.host|service\\.port(\\..+)?|port\\.\\d+\\.(tcp|udp|sctp)(\\.\\w+)?)");

	private static final Pattern PROTECTIVE_SECTION = Pattern
		.compile("bert\\.(gateway|codec|clients)(\\..+)?\\.(ssl|tls|limits?)(\\..+)?");

	/** The most slips in a key that is still taken for a misspelling of another. */
	private static final int NEAR = 2;

	private final Settings settings;

	private final List<String> foreignPrefixes;

	/** Takes the prefixes of all properties beans: an application may use bert.* too. */
	UnknownKeys(Settings settings, List<String> prefixes) {
		this.settings = settings;
		List<String> ours = KnownKey.CLASSES.stream().map(KnownKey::prefixOf).toList();
		this.foreignPrefixes = prefixes.stream()
			.filter((prefix) -> !ours.contains(prefix))
			.map((prefix) -> prefix.replace("-", "") + ".")
			.toList();
	}

	void check(Findings findings) {
		this.settings.all()
			.stream()
			.filter((setting) -> setting.known().isEmpty() && !hasAnotherPurpose(setting))
			.forEach((setting) -> report(setting, findings));
	}

	private boolean hasAnotherPurpose(Setting setting) {
		return this.settings.isReferenced(setting) || this.foreignPrefixes.stream().anyMatch(setting.path()::startsWith)
				|| (setting.isVariable() && (SERVICE_LINK.matcher(setting.path()).matches()
						|| (setting.path().endsWith(".port") && setting.text().matches("(tcp|udp|sctp)://.+"))));
	}

	private void report(Setting setting, Findings findings) {
		if (isBareToken(setting)) {
			// Spring Boot's own report of it would print the secret.
			findings.refuse(setting + " is a plain value", "Give each token a name and a secret, as keys of its entry");
			return;
		}
		KnownKey nearest = KnownKey.ALL.stream()
			.filter((key) -> !key.isSection())
			.min(Comparator.<KnownKey>comparingInt((key) -> remoteness(setting, key))
				.thenComparingInt((key) -> distance(lettersOf(setting), key.letters())))
			.orElseThrow();
		boolean near = remoteness(setting, nearest) <= NEAR;
		if (setting.isVariable() && !near && !setting.path().matches("bert\\.(gateway|codec|clients)\\..*")) {
			// Other programs have variables that start with BERT.
			return;
		}
		String problem = setting + " is not a setting. The nearest is " + nearest.name();
		boolean opens = (near && nearest.isGuard()) || PROTECTIVE_SECTION.matcher(setting.path()).matches()
				|| isInModuleWithoutFunctions(setting)
				|| (setting.path().startsWith("bert.clients.") && !setting.isVariable() && !setting.isSystemProperty());
		if (opens && !this.settings.isOfDisabledGateway(setting)) {
			findings.refuse(problem, "Correct or remove " + setting.writtenName()
					+ ", since ignoring it could leave a protection switched off");
		}
		else {
			findings.warn(problem, "It is ignored");
		}
	}

	private boolean isBareToken(Setting setting) {
		return setting.path().matches("bert\\.gateway\\.tokens(\\.\\d+)?") && !this.settings.isOverridden(setting)
				&& !this.settings.isOfDisabledGateway(setting);
	}

	/** Whatever it is called, the key may have been meant as the list of functions. */
	private boolean isInModuleWithoutFunctions(Setting setting) {
		List<String> paths = this.settings.entryOf(setting).stream().map(Setting::path).toList();
		return paths.contains(setting.path())
				&& paths.stream()
					.anyMatch((path) -> path.matches("bert\\.gateway\\.modules\\.\\d+\\.(upstream|command).*"))
				&& paths.stream().noneMatch((path) -> path.matches(".*\\.functions(\\.\\d+)?"));
	}

	/** Counts slips, where a level left out or added counts as two. */
	private static int remoteness(Setting setting, KnownKey key) {
		String letters = lettersOf(setting);
		List<String> written = List.of(setting.path().replaceAll("\\.\\d+", "").split("\\."));
		List<String> known = List.of(key.name().replaceAll("\\[n]|-", "").split("\\."));
		boolean atWrongLevel = letters.endsWith(key.lastLetters())
				&& ((known.size() == written.size() + 1 && known.containsAll(written))
						|| (written.size() == known.size() + 1 && written.containsAll(known)
								&& written.contains("gateway") && known.size() > 3));
		return Math.min(distance(letters, key.letters()), atWrongLevel ? NEAR : Integer.MAX_VALUE);
	}

	private static String lettersOf(Setting setting) {
		return KnownKey.lettersOf(setting.path().replaceFirst("^bert\\.clients\\.[^.]+\\.", "bert.clients.*."));
	}

	private static int distance(String one, String other) {
		int[] row = new int[other.length() + 1];
		for (int j = 0; j < row.length; j++) {
			row[j] = j;
		}
		for (int i = 0; i < one.length(); i++) {
			int diagonal = row[0]++;
			for (int j = 1; j < row.length; j++) {
				int replaced = diagonal + ((one.charAt(i) == other.charAt(j - 1)) ? 0 : 1);
				diagonal = row[j];
				row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
			}
		}
		return row[other.length()];
	}

}
