package io.bertgateway.core.schema;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.bertgateway.core.text.TextDecoder;
import io.bertgateway.core.text.internal.Quotes;
import io.bertgateway.core.text.internal.Source;

/**
 * Does for a schema what Erlang's preprocessor does, and keeps the forms that say
 * something about types.
 */
final class Preprocessor {

	private static final Set<String> DECLARATIONS = Set.of("type", "opaque", "nominal", "record");

	private static final Pattern COMPARISON = Pattern.compile("(\\d{1,9})(>=|=<|==|=:=|/=|=/=|<|>)(\\d{1,9})");

	private static final Pattern DEFINED = Pattern.compile("(not)?defined\\((\\w+)\\)");

	private final List<Path> folders;

	private final Set<String> warnings;

	private final Macros macros = new Macros();

	private final Set<Path> files = new HashSet<>();

	private final List<Form> forms = new ArrayList<>();

	private boolean complete = true;

	Preprocessor(List<Path> folders, Set<String> warnings) {
		this.folders = folders;
		this.warnings = warnings;
		this.macros.define("OTP_RELEASE", null, "29");
	}

	List<Form> forms() {
		return this.forms;
	}

	/** Tells whether every include was found, so that an unknown name is a mistake. */
	boolean isComplete() {
		return this.complete;
	}

	/** Adds a text that is no file, and so can include none. */
	void add(String text) {
		add(Form.split(text, null, false));
	}

	/** Adds a file, once, as if it had a guard. */
	void add(Path file, boolean included) throws IOException {
		if (this.files.add(file.toRealPath())) {
			add(Form.split(TextDecoder.decode(Files.readAllBytes(file)), file, included));
		}
	}

	private void add(List<Form> all) {
		Deque<Branch> branches = new ArrayDeque<>();
		for (Form form : all) {
			Source source = form.source();
			String attribute = (source.take("-") && Source.startsAtom(source.next())) ? source.name() : "";
			if (!branch(attribute, form, source, branches) && isActive(branches)) {
				add(attribute, form, source);
			}
		}
		if (!branches.isEmpty()) {
			throw all.get(all.size() - 1).source().error(0, "An -endif is missing after this");
		}
	}

	private static boolean isActive(Deque<Branch> branches) {
		return branches.isEmpty() || branches.peek() == Branch.TAKEN;
	}

	private boolean branch(String attribute, Form form, Source source, Deque<Branch> branches) {
		switch (attribute) {
			case "ifdef", "ifndef", "if" ->
				branches.push(isActive(branches) ? choose(attribute, form, source) : Branch.PAST);
			case "elif", "else", "endif" -> {
				if (branches.isEmpty()) {
					throw source.error(0, "The -" + attribute + " has no -if, -ifdef or -ifndef");
				}
				Branch before = branches.pop();
				if (!attribute.equals("endif")) {
					branches.push((before == Branch.AHEAD) ? choose(attribute, form, source) : Branch.PAST);
				}
			}
			default -> {
				return false;
			}
		}
		return true;
	}

	private Branch choose(String attribute, Form form, Source source) {
		if (attribute.equals("else")) {
			return Branch.TAKEN;
		}
		source.expect("(");
		boolean holds = attribute.endsWith("def")
				? this.macros.isDefined(Macros.name(source)) == attribute.equals("ifdef")
				: holds(this.macros.expand(form.with(Tokens.upTo(source, ")"))));
		return holds ? Branch.TAKEN : Branch.AHEAD;
	}

	private boolean holds(String condition) {
		String text = condition.replaceAll("\\s", "");
		Matcher comparison = COMPARISON.matcher(text);
		if (comparison.matches()) {
			int order = Integer.parseInt(comparison.group(1)) - Integer.parseInt(comparison.group(3));
			String operator = comparison.group(2);
			return operator.contains("/") ? order != 0 : operator.contains((order < 0) ? "<" : (order > 0) ? ">" : "=");
		}
		Matcher defined = DEFINED.matcher(text);
		if (defined.matches()) {
			return this.macros.isDefined(defined.group(2)) == (defined.group(1) == null);
		}
		if (!text.equals("true") && !text.equals("false")) {
			this.warnings.add("The condition " + condition.strip().replaceAll("\\s+", " ") + " is taken as false");
		}
		return text.equals("true");
	}

	private void add(String attribute, Form form, Source source) {
		switch (attribute) {
			case "define" -> define(form, source);
			case "undef", "module" -> {
				source.expect("(");
				if (attribute.equals("undef")) {
					this.macros.undefine(Macros.name(source));
				}
				else {
					this.macros.define("MODULE", null, Tokens.next(source));
				}
			}
			case "include", "include_lib" -> include(form, source, attribute.equals("include_lib"));
			case "spec", "callback" -> {
				// These describe functions, and no term.
			}
			default -> {
				if (DECLARATIONS.contains(attribute) || (attribute.isEmpty() && !has(form.source(), "->"))) {
					this.forms.add(form.with(this.macros.expand(form)));
				}
				else if (!attribute.isEmpty() && has(source, "::")) {
					throw source.error(1, "Expected 'type' or 'record', found " + Source.excerpt(attribute));
				}
			}
		}
	}

	private static boolean has(Source source, String symbol) {
		Tokens.upTo(source, symbol);
		return source.at(symbol);
	}

	private void define(Form form, Source source) {
		source.expect("(");
		String name = Macros.name(source);
		List<String> parameters = source.accept("(") ? Tokens.arguments(source) : null;
		source.expect(",");
		// A body need not be an expression, so only the end of the form ends it.
		String body = form.text().substring(source.offset()).strip();
		if (!body.endsWith(")")) {
			throw source.error(form.text().length(), "Expected ')'");
		}
		this.macros.define(name, parameters, body.substring(0, body.length() - 1));
	}

	private void include(Form form, Source source, boolean inLibrary) {
		source.expect("(");
		if (!source.at("\"")) {
			throw source.expected("the name of a file");
		}
		String name = Quotes.strings(source);
		Path includer = form.file();
		Optional<Path> file = (includer != null) ? Includes.find(name, inLibrary, includer, this.folders)
				: Optional.empty();
		if (file.isEmpty()) {
			this.complete = false;
			this.warnings.add("The included file " + name + " was not found");
			return;
		}
		try {
			add(file.get(), true);
		}
		catch (IOException ex) {
			throw source.error(0, "The included file " + file.get() + " cannot be read");
		}
	}

	/** Where the branch that counts lies, seen from the present one. */
	private enum Branch {

		AHEAD, TAKEN, PAST

	}

}
