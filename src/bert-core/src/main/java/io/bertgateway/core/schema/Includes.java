package io.bertgateway.core.schema;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the headers that a header includes. */
final class Includes {

	/** Where rebar3, Mix and OTP keep applications, from a folder above the header. */
	private static final List<String> LIBRARIES = List.of("", "deps", "_build/default/lib", "_build/dev/lib");

	private Includes() {
	}

	static Optional<Path> find(String name, boolean inLibrary, Path includer, List<Path> folders) {
		Path home = includer.toAbsolutePath().normalize().resolveSibling("");
		try {
			Stream<Path> plain = Stream.concat(Stream.of(home, home.resolveSibling("include")), folders.stream())
				.map((folder) -> folder.resolve(name));
			Stream<Path> libraries = Stream.iterate(home, Objects::nonNull, Path::getParent)
				.flatMap((folder) -> LIBRARIES.stream().map(folder::resolve));
			Stream<Path> applications = Stream.concat(libraries, folders.stream())
				.flatMap((folder) -> inLibrary ? inApplication(folder, name).stream() : Stream.empty());
			return Stream.concat(plain, applications).filter(Files::isRegularFile).findFirst();
		}
		catch (InvalidPathException ex) {
			return Optional.empty();
		}
	}

	/** The folder of an application may have a version after its name. */
	private static List<Path> inApplication(Path library, String name) {
		String[] parts = name.split("/", 2);
		String[] entries = (parts.length == 2) ? library.toFile().list() : null;
		return Arrays.stream((entries != null) ? entries : new String[0])
			.filter((entry) -> entry.matches(Pattern.quote(parts[0]) + "(-\\d.*)?"))
			.sorted(Comparator.reverseOrder())
			.map((entry) -> library.resolve(entry).resolve(parts[1]))
			.toList();
	}

}
