package io.bertgateway.core.schema;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.Literals;
import io.bertgateway.core.text.internal.Source;

/** Collects the declarations of a schema, and links the names that they mention. */
final class SchemaParser {

	/** A recursive type whose arguments grow has no end of instances. */
	private static final int MAX_INSTANCES = 10_000;

	private static final int MAX_NAME_LENGTH = 10_000;

	private final Set<String> warnings;

	private final boolean complete;

	/** By a name such as {@code tree/1} or {@code #user}. */
	private final Map<String, Declaration> declarations = new LinkedHashMap<>();

	/** By a text such as {@code tree(atom())}. */
	private final Map<String, Type> types = new HashMap<>();

	private final Map<String, Mention> mentions = new LinkedHashMap<>();

	private final Deque<Mention> pending = new ArrayDeque<>();

	private int instances;

	private SchemaParser(boolean complete, Set<String> warnings) {
		this.complete = complete;
		this.warnings = warnings;
	}

	static Type parse(Preprocessor text, Set<String> warnings) {
		return new SchemaParser(text.isComplete(), warnings).schema(text.forms());
	}

	private Type schema(List<Form> forms) {
		Form root = null;
		for (Form form : forms) {
			Source source = form.source();
			if (source.accept("-") && Source.startsAtom(source.next())) {
				declare(form, source);
			}
			else if (root == null || (root.file() != null && form.file() == null)) {
				root = form;
			}
			else {
				throw form.source().expected("a -type or -record declaration");
			}
		}
		Type type = (root != null) ? new TypeParser(root.source(), this, Map.of()).whole() : declaredRoot();
		link();
		this.mentions.values().forEach(this::refuseLoop);
		return type;
	}

	private void declare(Form form, Source source) {
		boolean record = source.name().equals("record");
		boolean enclosed = source.accept("(");
		boolean isNative = record && source.accept("#");
		int start = source.mark();
		AtomTerm name = (isNative && Source.startsVariable(source.peek())) ? Literals.atom(source, start, source.name())
				: new Literals(source, Limits.DEFAULT).atom();
		List<String> parameters = List.of();
		if (!record) {
			source.expect("(");
			parameters = Tokens.arguments(source);
			if (parameters.isEmpty() && BuiltInTypes.named(name.toString()) != null) {
				throw source.error(start, name + "() is a built-in type");
			}
		}
		if (!isNative) {
			source.expect(record ? "," : "::");
		}
		Declaration declaration = new Declaration(form, name, record, isNative, parameters, source.mark(), enclosed);
		if (this.declarations.put(record ? "#" + name : name + "/" + parameters.size(), declaration) != null) {
			throw source.error(start, "The type " + declaration.text() + " is declared twice");
		}
	}

	/** The first type, and the records too unless that type leads to one. */
	private Type declaredRoot() {
		List<Declaration> candidates = this.declarations.values()
			.stream()
			.filter((each) -> each.parameters().isEmpty())
			.toList();
		if (candidates.stream().anyMatch((each) -> !each.form().included())) {
			candidates = candidates.stream().filter((each) -> !each.form().included()).toList();
		}
		List<Type> choices = new ArrayList<>();
		candidates.stream().filter((each) -> !each.record()).limit(1).map(this::mention).forEach(choices::add);
		link();
		if (this.mentions.values().stream().noneMatch((mention) -> mention.key().startsWith("#"))) {
			candidates.stream().filter(Declaration::record).map(this::mention).forEach(choices::add);
		}
		if (choices.isEmpty()) {
			throw new TermSyntaxException("Expected a type, or a -type or -record declaration", 1, 1);
		}
		return (choices.size() == 1) ? choices.get(0) : new Type.Union(choices);
	}

	private Type mention(Declaration declaration) {
		String key = declaration.record() ? "#" + declaration.name() : declaration.name() + "/0";
		return mention(new Mention(key, declaration.text(), Map.of(), declaration.form().source(), declaration.body()));
	}

	/** Returns a type that is looked up once all declarations are known. */
	Type mention(Mention mention) {
		if (this.mentions.putIfAbsent(mention.text(), mention) == null) {
			this.instances += mention.arguments().isEmpty() ? 0 : 1;
			if (this.instances > MAX_INSTANCES || mention.text().length() > MAX_NAME_LENGTH) {
				throw mention.error("The arguments of a type grow without end");
			}
			this.pending.add(mention);
		}
		return new Type.Declared(mention.text(), this.types);
	}

	/** Returns what stands for a type that is defined elsewhere. */
	Type foreign(String text) {
		this.warnings.add(text + " is defined elsewhere, so any term passes for it");
		return new Type.Simple(text, (term) -> true);
	}

	/** Tells whether a name that nothing here defines may come from a missing include. */
	boolean lacksIncludes() {
		return !this.complete;
	}

	private void link() {
		while (!this.pending.isEmpty()) {
			Mention mention = this.pending.remove();
			Declaration declaration = this.declarations.get(mention.key());
			if (declaration == null && this.complete) {
				throw mention.error("Unknown type " + mention.text());
			}
			this.types.put(mention.text(),
					(declaration != null) ? instance(declaration, mention) : foreign(mention.text()));
		}
	}

	private Type instance(Declaration declaration, Mention mention) {
		Source source = declaration.form().source();
		source.moveTo(declaration.body());
		Map<String, Type> variables = new HashMap<>();
		for (int i = 0; i < declaration.parameters().size(); i++) {
			variables.put(declaration.parameters().get(i),
					Objects.requireNonNull(mention.arguments().get(String.valueOf(i))));
		}
		TypeParser parser = new TypeParser(source, this, variables);
		Type type = declaration.record() ? record(declaration, parser.fields(), mention) : parser.type();
		if (declaration.enclosed()) {
			source.expect(")");
		}
		parser.end();
		return type;
	}

	private static Type record(Declaration declaration, Map<String, Type> fields, Mention mention) {
		mention.arguments().forEach((field, type) -> {
			if (fields.put(field, type) == null) {
				throw mention.error("The record " + declaration.name() + " has no field " + field);
			}
		});
		if (declaration.isNative()) {
			return new Type.NativeRecord(declaration.name(), fields);
		}
		List<Type> elements = new ArrayList<>(fields.values());
		elements.add(0, new Type.Literal(declaration.name()));
		return new Type.Tuple(elements);
	}

	/** A type that is one of its own choices never reaches a term to look at. */
	private void refuseLoop(Mention mention) {
		Set<String> seen = new HashSet<>();
		Deque<Type> open = new ArrayDeque<>();
		open.push(Objects.requireNonNull(this.types.get(mention.text())));
		while (!open.isEmpty()) {
			Type next = open.pop();
			if (next instanceof Type.Union union) {
				open.addAll(union.choices());
			}
			else if (next instanceof Type.Declared && seen.add(next.text())) {
				open.push(Objects.requireNonNull(this.types.get(next.text())));
			}
		}
		if (seen.contains(mention.text())) {
			throw mention.error("The type " + mention.text() + " is defined as itself");
		}
	}

	/**
	 * A use of a declared type or record.
	 *
	 * @param key which declaration it uses
	 * @param text the use as Erlang writes it
	 * @param arguments the types that it gives, by position or by field
	 * @param source the form that it stands in
	 * @param offset where it stands there
	 */
	record Mention(String key, String text, Map<String, Type> arguments, Source source, int offset) {

		RuntimeException error(String reason) {
			return this.source.error(this.offset, reason);
		}

	}

	/**
	 * The body is read only for a mention, with its arguments. So what the schema does
	 * not use may name types that only the including module has.
	 */
	private record Declaration(Form form, AtomTerm name, boolean record, boolean isNative, List<String> parameters,
			int body, boolean enclosed) {

		String text() {
			return this.record ? "#" + this.name + "{}" : this.name + "(" + String.join(", ", this.parameters) + ")";
		}

	}

}
