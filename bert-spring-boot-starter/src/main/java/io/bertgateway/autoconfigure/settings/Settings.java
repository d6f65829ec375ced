package io.bertgateway.autoconfigure.settings;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;

/** Everything that the environment has under {@code bert}, overridden or not. */
final class Settings {

	private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("bert");

	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^:{}]+)");

	private final ConfigurableEnvironment environment;

	private final List<Setting> all = new ArrayList<>();

	private final Set<String> referenced = new HashSet<>();

	Settings(ConfigurableEnvironment environment) {
		this.environment = environment;
		int rank = 0;
		for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
			if (source instanceof IterableConfigurationPropertySource names) {
				read(names, rank++);
			}
		}
	}

	private void read(IterableConfigurationPropertySource source, int rank) {
		// Other values are left unread, since a source may have to decrypt or fetch them.
		for (ConfigurationPropertyName name : source.filter(ROOT::isAncestorOf)) {
			ConfigurationProperty property = source.getConfigurationProperty(name);
			if (property != null) {
				Setting setting = new Setting(property, rank);
				this.all.add(setting);
				PLACEHOLDER.matcher(setting.text())
					.results()
					.forEach((found) -> this.referenced.add(KnownKey.lettersOf(found.group(1))));
			}
		}
	}

	List<Setting> all() {
		return this.all;
	}

	/** Tells whether another setting takes its value from this one. */
	boolean isReferenced(Setting setting) {
		return this.referenced.contains(KnownKey.lettersOf(setting.path()));
	}

	boolean isOfDisabledGateway(Setting setting) {
		return setting.path().startsWith("bert.gateway.")
				&& "false".equalsIgnoreCase(this.environment.getProperty("bert.gateway.enabled"));
	}

	/** A list comes whole from the first source that has any part of it. */
	boolean isOverridden(Setting setting) {
		String list = setting.path().replaceFirst("\\.\\d+(\\..*|$)", "");
		return this.all.stream()
			.anyMatch((other) -> other.rank() < setting.rank() && (other.path() + ".").startsWith(list + "."));
	}

	/** Returns the keys in force of the list entry at a setting's index. */
	List<Setting> entryOf(Setting setting) {
		return setting.entry()
			.map((entry) -> this.all.stream()
				.filter((other) -> other.path().startsWith(entry) && !isOverridden(other))
				.toList())
			.orElse(List.of());
	}

	String resolve(Setting setting) {
		return this.environment.resolvePlaceholders(setting.text());
	}

	/** Returns a value with its placeholders, and with the type that YAML gave it. */
	@Nullable Object unresolved(String name) {
		return this.environment.getPropertySources()
			.stream()
			.map((source) -> source.getProperty(name))
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

}
