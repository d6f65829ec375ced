package io.bertgateway.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ManualLinksTests {

	private static final Pattern BLOCK = Pattern.compile("(?ms)^```.*?^```$");

	private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!\\w+:)([^)\\s]+)\\)");

	private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

	@Test
	void everyRelativeLinkLeadsToAFileAndEveryAnchorToAHeading() throws IOException {
		List<String> broken = new ArrayList<>();
		int count = 0;
		for (Path page : pages()) {
			for (String link : find(RELATIVE_LINK, page)) {
				count++;
				if (!exists(page, link)) {
					broken.add(page.getFileName() + ": " + link);
				}
			}
		}
		assertThat(count).isPositive();
		assertThat(broken).isEmpty();
	}

	private static List<Path> pages() throws IOException {
		try (Stream<Path> files = Files.list(Docs.root().resolve("docs"))) {
			Stream<Path> pages = files.filter((file) -> file.toString().endsWith(".md"));
			return Stream.concat(Stream.of(Docs.root().resolve("README.md")), pages).toList();
		}
	}

	private static boolean exists(Path page, String link) throws IOException {
		String[] parts = link.split("#", 2);
		Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
		if (!Files.exists(target)) {
			return false;
		}
		return parts.length == 1 || anchors(target).contains(parts[1]);
	}

	/** GitHub drops a heading's punctuation, and turns its spaces into hyphens. */
	private static List<String> anchors(Path page) throws IOException {
		return find(HEADING, page).stream()
			.map((heading) -> heading.toLowerCase(Locale.ROOT).replaceAll("(?U)[^\\w -]", "").replace(' ', '-'))
			.toList();
	}

	private static List<String> find(Pattern pattern, Path page) throws IOException {
		String prose = BLOCK.matcher(Files.readString(page)).replaceAll("");
		return pattern.matcher(prose).results().map((match) -> match.group(1)).toList();
	}

}
