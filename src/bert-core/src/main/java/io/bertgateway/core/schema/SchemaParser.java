package io.bertgateway.core.schema;

import java.math.BigInteger;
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
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.Literals;
import io.bertgateway.core.text.internal.Source;

/** Reads Erlang's type language. */
final class SchemaParser {

	private static final int MAX_NESTING = 100;

	private final Source source;

	private final Literals literals;

	private final Map<String, Type> declarations = new HashMap<>();

	/** Where each declared name is first mentioned. */
	private final Map<String, Integer> mentions = new LinkedHashMap<>();

	private @Nullable Type firstDeclared;

	private int nesting;

	private SchemaParser(String text) {
		this.source = new Source(text, TermSyntaxException::new);
		this.literals = new Literals(this.source, Limits.DEFAULT);
	}

	static Type parse(String text) {
		return new SchemaParser(text).schema();
	}

	private Type schema() {
		Type root = null;
		while (this.source.next() != Source.END) {
			if (this.source.peek() == '-' && Source.startsAtom(this.source.peek(1))) {
				declaration();
			}
			else if (root == null) {
				root = type();
			}
			else {
				throw this.source.expected("a -type or -record declaration");
			}
			if (this.source.next() != Source.END) {
				this.source.expect(".");
			}
		}
		this.mentions.forEach((name, offset) -> {
			if (!this.declarations.containsKey(name)) {
				throw this.source.error(offset, "Unknown type " + name);
			}
		});
		this.mentions.forEach(this::refuseLoop);
		root = (root != null) ? root : this.firstDeclared;
		if (root == null) {
			throw this.source.expected("a type");
		}
		return root;
	}

	/** A type that is one of its own choices never reaches a term to look at. */
	private void refuseLoop(String name, int offset) {
		Set<String> seen = new HashSet<>();
		Deque<Type> pending = new ArrayDeque<>();
		pending.push(Objects.requireNonNull(this.declarations.get(name)));
		while (!pending.isEmpty()) {
			Type next = pending.pop();
			if (next instanceof Type.Union union) {
				pending.addAll(union.choices());
			}
			else if (next instanceof Type.Declared && seen.add(next.text())) {
				pending.push(Objects.requireNonNull(this.declarations.get(next.text())));
			}
		}
		if (seen.contains(name)) {
			throw this.source.error(offset, "The type " + name + " is defined as itself");
		}
	}

	private void declaration() {
		this.source.take();
		if (this.source.acceptWord("record")) {
			record();
			return;
		}
		if (!this.source.acceptWord("type") && !this.source.acceptWord("opaque")) {
			throw this.source.expected("'type' or 'record'");
		}
		int start = this.source.mark();
		Term name = this.literals.atom();
		if (BuiltInTypes.named(name.toString()) != null) {
			throw this.source.error(start, name + "() is a built-in type");
		}
		this.source.expect("(");
		endWithoutParameters();
		this.source.expect("::");
		Type declared = declare(name + "()", start, type());
		this.firstDeclared = (this.firstDeclared != null) ? this.firstDeclared : declared;
	}

	private void record() {
		this.source.expect("(");
		int start = this.source.mark();
		Term name = this.literals.atom();
		this.source.expect(",");
		this.source.expect("{");
		List<Type> elements = sequence(this::field);
		this.source.expect(")");
		elements.add(0, new Type.Literal(name));
		declare("#" + name + "{}", start, new Type.Tuple(elements));
	}

	private Type field() {
		this.literals.atom();
		if (this.source.accept("=")) {
			this.literals.term();
		}
		return this.source.accept("::") ? type() : BuiltInTypes.ANY;
	}

	private Type declare(String name, int offset, Type type) {
		if (this.declarations.put(name, type) != null) {
			throw this.source.error(offset, "The type " + name + " is declared twice");
		}
		return mention(name, offset);
	}

	private Type mention(String name, int offset) {
		this.mentions.putIfAbsent(name, offset);
		return new Type.Declared(name, this.declarations);
	}

	private Type type() {
		if (++this.nesting > MAX_NESTING) {
			throw this.source.error(this.source.mark(), "Types nest deeper than " + MAX_NESTING);
		}
		List<Type> choices = new ArrayList<>();
		do {
			choices.add(choice());
		}
		while (this.source.accept("|"));
		this.nesting--;
		return (choices.size() == 1) ? choices.get(0) : new Type.Union(choices);
	}

	private Type choice() {
		int start = this.source.mark();
		int first = this.source.peek();
		if (Source.startsVariable(first)) {
			String variable = this.source.name();
			if (this.source.accept("::")) {
				return type();
			}
			if (!variable.equals("_")) {
				throw this.source.error(start, "Expected a type, found the variable " + Source.excerpt(variable));
			}
			return BuiltInTypes.ANY;
		}
		if (this.source.take("(")) {
			return typeBefore(")");
		}
		if (this.source.take("{")) {
			return new Type.Tuple(sequence(this::type));
		}
		if (this.source.take("[")) {
			return list();
		}
		if (this.source.take("#")) {
			return this.source.accept("{") ? new Type.MapOf(sequence(this::association)) : recordMention(start);
		}
		if (this.source.take("<<") && this.source.at("_")) {
			return bits(start);
		}
		this.source.moveTo(start);
		if (this.source.acceptWord("fun")) {
			this.source.expect("(");
			return call("fun", start);
		}
		if (first == '\'' || Source.startsAtom(first)) {
			Term atom = this.literals.atom();
			return this.source.accept("(") ? call(atom.toString(), start) : new Type.Literal(atom);
		}
		if (!Source.isDigit(first) && "+-$\"<".indexOf(first) < 0) {
			throw this.source.expected("a type");
		}
		return literalOrRange(start);
	}

	private Type typeBefore(String closing) {
		Type type = type();
		this.source.expect(closing);
		return type;
	}

	private Type literalOrRange(int start) {
		Term value = this.literals.term();
		if (!(value instanceof IntegerTerm low) || !this.source.accept("..")) {
			return new Type.Literal(value);
		}
		BigInteger high = integer().bigIntegerValue();
		if (low.bigIntegerValue().compareTo(high) > 0) {
			throw this.source.error(start, "The range is empty");
		}
		return BuiltInTypes.range(low.bigIntegerValue(), high);
	}

	private Type call(String name, int start) {
		if ((name.equals("list") || name.equals("nonempty_list")) && !this.source.at(")")) {
			return new Type.ListOf(typeBefore(")"), !name.equals("list"));
		}
		endWithoutParameters();
		Type builtIn = BuiltInTypes.named(name);
		return (builtIn != null) ? builtIn : mention(name + "()", start);
	}

	private void endWithoutParameters() {
		if (!this.source.accept(")")) {
			throw this.source.expected("')', since only list and nonempty_list take a parameter");
		}
	}

	private Type list() {
		if (this.source.accept("]")) {
			return new Type.Literal(Term.list());
		}
		Type element = type();
		boolean nonEmpty = this.source.accept(",");
		if (nonEmpty) {
			this.source.expect("...");
		}
		this.source.expect("]");
		return new Type.ListOf(element, nonEmpty);
	}

	private Type.Association association() {
		Type key = type();
		boolean required = this.source.accept(":=");
		if (!required && !this.source.accept("=>")) {
			throw this.source.expected("':=' or '=>'");
		}
		return new Type.Association(key, required, type());
	}

	private Type recordMention(int start) {
		Term name = this.literals.atom();
		this.source.expect("{");
		this.source.expect("}");
		return mention("#" + name + "{}", start);
	}

	private Type bits(int start) {
		long base = 0;
		long unit = 0;
		do {
			this.source.expect("_");
			this.source.expect(":");
			if (this.source.accept("_")) {
				this.source.expect("*");
				unit = size();
				break;
			}
			base += size();
		}
		while (this.source.accept(","));
		this.source.expect(">>");
		return new Type.Simple(this.source.since(start), BuiltInTypes.bits(base, unit));
	}

	private long size() {
		int start = this.source.mark();
		BigInteger size = integer().bigIntegerValue();
		if (size.signum() < 0 || size.bitLength() > Integer.SIZE) {
			throw this.source.error(start, "Expected a number of bits");
		}
		return size.longValue();
	}

	private IntegerTerm integer() {
		int start = this.source.mark();
		if (this.literals.term() instanceof IntegerTerm integer) {
			return integer;
		}
		throw this.source.error(start, "Expected an integer");
	}

	/** Reads up to and including the closing brace. */
	private <T> List<T> sequence(Supplier<T> element) {
		List<T> elements = new ArrayList<>();
		if (this.source.accept("}")) {
			return elements;
		}
		do {
			elements.add(element.get());
		}
		while (this.source.accept(","));
		if (!this.source.accept("}")) {
			throw this.source.expected("',' or '}'");
		}
		return elements;
	}

}
