package io.bertgateway.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.testing.Docs;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Generates the property reference from the metadata that IDEs read, and holds the page
 * to it.
 */
class PropertyReferenceTests {

	private static final Pattern FIELD = Pattern
		.compile("/\\*\\*((?:(?!/\\*\\*).)*?)\\*/\\s*private [^;=]*?(\\w+)(?: = ([^;]+))?;", Pattern.DOTALL);

	/** Spring Boot describes no keys inside a list, so these come from their classes. */
	private static final Map<String, String> ENTRIES = Map.of("bert.gateway.modules", "gateway/ModuleProperties.java",
			"bert.gateway.tokens", "name, secret, modules, authorities", "bert.gateway.certificates",
			"name, modules, authorities");

	@Test
	void thePageListsEveryPropertyWithItsDefaultAndDescription() throws IOException {
		Map<String, String> rows = new TreeMap<>();
		for (JsonNode property : JsonMapper.shared()
			.readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
			.get("properties")) {
			String name = property.get("name").asString();
			String description = property.path("description").asString();
			assertThat(description).as(name).isNotBlank();
			String entry = ENTRIES.getOrDefault(name, "");
			if (entry.endsWith(".java")) {
				addEntryKeys(name, entry, rows);
			}
			else if (!entry.isEmpty()) {
				description += " Each has `" + entry.replace(", ", "`, `") + "`.";
			}
			JsonNode value = property.path("defaultValue");
			rows.put(name,
					row(name,
							value.isArray()
									? value.valueStream().map(JsonNode::asString).collect(Collectors.joining(", "))
									: value.asString(),
							description));
		}
		String page = """
				# Properties

				The keys of a named client, under `bert.clients.<name>`, are on [the client's page](client.md#settings).

				| Property | Default | Meaning |
				|---|---|---|
				""" + String.join("", rows.values());
		Path generated = Files.writeString(Path.of("target/properties.md"), page);
		assertThat(Docs.root().resolve("docs/properties.md")).as("the page, which should be a copy of %s", generated)
			.hasContent(page);
	}

	private static void addEntryKeys(String list, String source, Map<String, String> rows) throws IOException {
		FIELD.matcher(Files.readString(Path.of("src/main/java/io/bertgateway/autoconfigure", source)))
			.results()
			.forEach((field) -> {
				String name = list + "[n]." + field.group(2).replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
				String value = (field.group(3) != null && !field.group(3).startsWith("new "))
						? field.group(3).replace("_", "") : "";
				rows.put(name, row(name, value,
						field.group(1).replaceAll("\\s*\\n\\s*\\*?", " ").replaceAll(" +", " ").strip()));
			});
	}

	private static String row(String name, String value, String description) {
		return "| `" + name + "` | " + (value.isEmpty() ? "" : "`" + value + "`") + " | " + description + " |\n";
	}

}
