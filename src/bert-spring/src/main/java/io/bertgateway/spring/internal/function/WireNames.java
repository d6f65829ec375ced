package io.bertgateway.spring.internal.function;

import java.lang.reflect.Method;
import java.util.Locale;
import java.util.regex.Pattern;

/** Spells the names of methods as Erlang does, for the server and the client alike. */
public final class WireNames {

	private static final Pattern WORD_BOUNDARY = Pattern
		.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

	private WireNames() {
	}

	public static String of(Method method) {
		return of(KotlinSignatures.sourceName(method));
	}

	public static String of(String javaName) {
		return WORD_BOUNDARY.matcher(javaName).replaceAll("_").toLowerCase(Locale.ROOT);
	}

}
