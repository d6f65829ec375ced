package io.bertgateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The code blocks of the README and the manual, so that tests run what readers copy.
 */
public final class Docs {

	private static final Pattern BLOCK = Pattern.compile("^```(\\w+)\\n(.*?)^```$", Pattern.DOTALL | Pattern.MULTILINE);

	private Docs() {
	}

	/** Returns the top folder of the checkout. */
	public static Path root() {
		Path folder = Path.of("").toAbsolutePath();
		while (!Files.isDirectory(folder.resolve(".mvn"))) {
			folder = folder.getParent();
		}
		return folder;
	}

	/** Returns the blocks of one language in a page such as {@code docs/cli.md}. */
	public static List<String> blocks(String page, String language) {
		return BLOCK.matcher(read(root().resolve(page)))
			.results()
			.filter((block) -> block.group(1).equals(language))
			.map((block) -> block.group(2))
			.toList();
	}

	/** Returns the one block of a language that contains the given text. */
	public static String block(String page, String language, String text) {
		List<String> found = blocks(page, language).stream().filter((block) -> block.contains(text)).toList();
		assertThat(found).as("%s blocks with '%s' in %s", language, text, page).hasSize(1);
		return found.get(0);
	}

	/**
	 * Asserts that each Java block of a page stands, white space aside, in the source of
	 * one of the given test classes of the running module.
	 */
	public static void assertJavaBlocksStandIn(String page, Class<?>... tests) {
		String source = Arrays.stream(tests)
			.map((test) -> read(Path.of("src/test/java", test.getName().replace('.', '/') + ".java")))
			.map(Docs::squeeze)
			.collect(Collectors.joining());
		assertThat(blocks(page, "java")).isNotEmpty()
			.filteredOn((block) -> !source.contains(squeeze(block)))
			.as("Java blocks of %s that no test holds", page)
			.isEmpty();
	}

	private static String squeeze(String code) {
		return code.replaceAll("\\s+", "");
	}

	private static String read(Path file) {
		try {
			return Files.readString(file);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
