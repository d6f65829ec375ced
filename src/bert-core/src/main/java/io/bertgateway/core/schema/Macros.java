package io.bertgateway.core.schema;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.text.internal.Source;

/** The macros that are defined at some point of a header. */
final class Macros {

	private static final int MAX_NESTING = 32;

	private static final int MAX_GROWTH = 1 << 22;

	/** By name, then by the number of parameters, which is -1 without parentheses. */
	private final Map<String, Map<Integer, Macro>> macros = new HashMap<>();

	private long growth;

	void define(String name, @Nullable List<String> parameters, String body) {
		// On one line, a body leaves the lines after its use where they are.
		this.macros.computeIfAbsent(name, (key) -> new HashMap<>())
			.put((parameters != null) ? parameters.size() : -1,
					new Macro((parameters != null) ? parameters : List.of(), body.replace('\n', ' ')));
	}

	void undefine(String name) {
		this.macros.remove(name);
	}

	boolean isDefined(String name) {
		return this.macros.containsKey(name);
	}

	/** Returns the text of a form with its macros replaced. Those not defined stay. */
	String expand(Form form) {
		return expand(form, form.text(), 0);
	}

	private String expand(Form form, String text, int depth) {
		if (text.indexOf('?') < 0) {
			return text;
		}
		this.growth += (depth > 0) ? text.length() : 0;
		if (depth > MAX_NESTING || this.growth > MAX_GROWTH) {
			throw form.source().error(0, "A macro is defined by itself, or its text is too long");
		}
		Source source = form.with(text).source();
		return replace(source, (token) -> {
			int after = source.offset();
			String body = token.equals("?") ? use(form, source) : null;
			if (body == null) {
				source.moveTo(after);
				return token;
			}
			this.growth += body.length();
			return " " + expand(form, body, depth + 1) + " ";
		});
	}

	/** Reads the name and arguments of a macro and returns its body, if it is defined. */
	private @Nullable String use(Form form, Source source) {
		Map<Integer, Macro> variants = this.macros.getOrDefault(name(source), Map.of());
		Macro plain = variants.get(-1);
		if (variants.size() == ((plain != null) ? 1 : 0) || !source.accept("(")) {
			return (plain != null) ? plain.body() : null;
		}
		List<String> arguments = Tokens.arguments(source);
		Macro macro = variants.get(arguments.size());
		if (macro == null) {
			return null;
		}
		return replace(form.with(macro.body()).source(), (token) -> {
			int index = macro.parameters().indexOf(token);
			this.growth += (index >= 0) ? arguments.get(index).length() : 0;
			return (index >= 0 && this.growth <= MAX_GROWTH) ? arguments.get(index) : (index >= 0) ? "?" : token;
		});
	}

	static String name(Source source) {
		return Tokens.next(source).replace("'", "");
	}

	private static String replace(Source source, UnaryOperator<String> replacement) {
		StringBuilder text = new StringBuilder(Tokens.gap(source));
		while (source.peek() != Source.END) {
			text.append(replacement.apply(Tokens.next(source))).append(Tokens.gap(source));
		}
		return text.toString();
	}

	private record Macro(List<String> parameters, String body) {
	}

}
