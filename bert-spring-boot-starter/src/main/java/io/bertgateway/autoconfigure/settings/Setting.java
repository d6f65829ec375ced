package io.bertgateway.autoconfigure.settings;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * One key as somebody wrote it.
 *
 * @param property the key, its unresolved value and its origin
 * @param rank the position of its property source; a lower one overrides
 */
record Setting(ConfigurationProperty property, int rank) {

	/**
	 * Returns the key in lower-case letters and digits, with a dot before an index too.
	 */
	String path() {
		ConfigurationPropertyName name = this.property.getName();
		return IntStream.range(0, name.getNumberOfElements())
			.mapToObj((i) -> name.getElement(i, Form.UNIFORM).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
			.collect(Collectors.joining("."));
	}

	/** Returns the path of the list entry that holds this key, with a last dot. */
	Optional<String> entry() {
		String entry = path().replaceFirst("^(.*?\\.\\d+\\.).*", "$1");
		return entry.endsWith(".") ? Optional.of(entry) : Optional.empty();
	}

	Optional<KnownKey> known() {
		return KnownKey.ALL.stream().filter((key) -> key.matches(this)).findFirst();
	}

	String text() {
		return isEmpty() ? "" : this.property.getValue().toString();
	}

	boolean isEmpty() {
		Object value = this.property.getValue();
		return value.toString().isEmpty() || (value instanceof Collection<?> list && list.isEmpty())
				|| (value instanceof Map<?, ?> map && map.isEmpty());
	}

	boolean isVariable() {
		return this.property.getOrigin() instanceof PropertySourceOrigin origin
				&& origin.getPropertySource() instanceof SystemEnvironmentPropertySource;
	}

	boolean isSystemProperty() {
		return this.property.getOrigin() instanceof PropertySourceOrigin origin && origin.getPropertySource()
			.getName()
			.equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME);
	}

	String writtenName() {
		return (this.property.getOrigin() instanceof PropertySourceOrigin origin) ? origin.getPropertyName()
				: this.property.getName().toString();
	}

	/** Names the key and its place, and never the value, which may be a secret. */
	@Override
	public String toString() {
		Origin origin = this.property.getOrigin();
		if (origin instanceof PropertySourceOrigin source && source.getOrigin() instanceof TextResourceOrigin file
				&& file.getResource() != null && file.getLocation() != null) {
			return writtenName() + " (" + file.getResource().getFilename() + ", line "
					+ (file.getLocation().getLine() + 1) + ")";
		}
		return writtenName();
	}

}
