package io.bertgateway.core.schema;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.internal.Literals;
import io.bertgateway.core.text.internal.Source;

/** Reads Erlang's type language. */
final class TypeParser {

	private static final int MAX_NESTING = 100;

	private static final int MAX_INTEGER_BITS = 1 << 16;

	/** The operators on integers, those that bind least first. */
	private static final List<List<String>> OPERATORS = List.of(List.of("+", "-", "bor", "bxor", "bsl", "bsr"),
			List.of("*", "div", "rem", "band"));

	private final Source source;

	private final Literals literals;

	private final SchemaParser schema;

	private final Map<String, Type> variables;

	private int nesting;

	TypeParser(Source source, SchemaParser schema, Map<String, Type> variables) {
		this.source = source;
		this.literals = new Literals(source, Limits.DEFAULT);
		this.schema = schema;
		this.variables = variables;
	}

	Type whole() {
		Type type = type();
		end();
		return type;
	}

	void end() {
		if (this.source.next() != Source.END) {
			throw this.source.expected("'.'");
		}
	}

	/**
	 * Reads the fields of a record's declaration, by their names as Erlang writes them.
	 */
	Map<String, Type> fields() {
		Map<String, Type> fields = new LinkedHashMap<>();
		this.source.expect("{");
		sequence("}", () -> {
			int start = this.source.mark();
			Term name = this.literals.atom();
			if (this.source.accept("=")) {
				Tokens.upTo(this.source, "::", ",", "}");
			}
			if (fields.put(name.toString(), this.source.accept("::") ? type() : BuiltInTypes.ANY) != null) {
				throw this.source.error(start, "The field " + name + " is declared twice");
			}
			return name;
		});
		return fields;
	}

	Type type() {
		List<Type> choices = new ArrayList<>();
		do {
			choices.add(range());
		}
		while (this.source.accept("|"));
		return (choices.size() == 1) ? choices.get(0) : new Type.Union(choices);
	}

	private Type range() {
		int start = this.source.mark();
		Type first = operation(0);
		if (this.source.at("...") || !this.source.take("..")) {
			return first;
		}
		Type last = operation(0);
		if (isUnknown(first) || isUnknown(last)) {
			return new Type.Simple(first.text() + ".." + last.text(), IntegerTerm.class::isInstance);
		}
		if (integer(first, start).compareTo(integer(last, start)) > 0) {
			throw this.source.error(start, "The range is empty");
		}
		return BuiltInTypes.range(integer(first, start), integer(last, start));
	}

	/** Tells whether this stands for a macro of a missing include. */
	private static boolean isUnknown(Type type) {
		return type instanceof Type.Simple && type.text().startsWith("?");
	}

	private Type operation(int level) {
		if (level == OPERATORS.size()) {
			return operand();
		}
		int start = this.source.mark();
		Type left = operation(level + 1);
		for (String operator = operator(level); operator != null; operator = operator(level)) {
			left = calculate(left, operator, operation(level + 1), start);
		}
		return left;
	}

	private @Nullable String operator(int level) {
		for (String operator : OPERATORS.get(level)) {
			if ((operator.length() > 1) ? this.source.acceptWord(operator)
					: !this.source.at("->") && this.source.take(operator)) {
				return operator;
			}
		}
		return null;
	}

	private Type calculate(Type first, String operator, Type second, int start) {
		if (isUnknown(first) || isUnknown(second)) {
			return isUnknown(first) ? first : second;
		}
		BigInteger left = integer(first, start);
		BigInteger right = integer(second, start);
		boolean shift = operator.startsWith("bs");
		if (left.bitLength() > MAX_INTEGER_BITS
				|| (shift && right.abs().compareTo(BigInteger.valueOf(MAX_INTEGER_BITS)) > 0)) {
			throw this.source.error(start, "The integer is too large");
		}
		if (right.signum() == 0 && (operator.equals("div") || operator.equals("rem"))) {
			throw this.source.error(start, "The integer is divided by zero");
		}
		return new Type.Literal(Term.integer(switch (operator) {
			case "+" -> left.add(right);
			case "-" -> left.subtract(right);
			case "*" -> left.multiply(right);
			case "div" -> left.divide(right);
			case "rem" -> left.remainder(right);
			case "band" -> left.and(right);
			case "bor" -> left.or(right);
			case "bxor" -> left.xor(right);
			case "bsl" -> left.shiftLeft(right.intValue());
			default -> left.shiftRight(right.intValue());
		}));
	}

	private BigInteger integer(Type type, int start) {
		if (type instanceof Type.Literal literal && literal.value() instanceof IntegerTerm integer) {
			return integer.bigIntegerValue();
		}
		throw this.source.error(start, "Expected an integer");
	}

	private Type operand() {
		int start = this.source.mark();
		if (++this.nesting > MAX_NESTING) {
			throw this.source.error(start, "Types nest deeper than " + MAX_NESTING);
		}
		Type type;
		if (this.source.acceptWord("bnot")) {
			type = calculate(new Type.Literal(Term.integer(-1)), "-", operand(), start);
		}
		else if ((this.source.peek() == '-' || this.source.peek() == '+') && !Source.isDigit(this.source.peek(1))) {
			type = calculate(new Type.Literal(Term.integer(0)), Character.toString(this.source.take()), operand(),
					start);
		}
		else {
			type = choice(start);
		}
		this.nesting--;
		return type;
	}

	private Type choice(int start) {
		int first = this.source.peek();
		if (Source.startsVariable(first)) {
			return variable(start);
		}
		if (this.source.take("?")) {
			return undefinedMacro(start);
		}
		if (this.source.take("(")) {
			return typeBefore(")");
		}
		if (this.source.take("{")) {
			return new Type.Tuple(sequence("}", this::type));
		}
		if (this.source.take("[")) {
			return list();
		}
		if (this.source.take("#")) {
			return this.source.accept("{") ? new Type.MapOf(sequence("}", this::association)) : record(start);
		}
		if (this.source.take("<<") && this.source.at("_")) {
			return bits(start);
		}
		this.source.moveTo(start);
		if (this.source.acceptWord("fun")) {
			return function(start);
		}
		if (first == '\'' || Source.startsAtom(first)) {
			Term atom = this.literals.atom();
			if (acceptQualifier()) {
				return remote(atom.toString());
			}
			return this.source.accept("(") ? call(atom.toString(), start) : new Type.Literal(atom);
		}
		if (!Source.isDigit(first) && "+-$\"<".indexOf(first) < 0) {
			throw this.source.expected("a type");
		}
		return new Type.Literal(this.literals.term());
	}

	private boolean acceptQualifier() {
		return !this.source.at("::") && !this.source.at(":=") && this.source.take(":");
	}

	private Type variable(int start) {
		String name = this.source.name();
		if (this.source.accept("::")) {
			return type();
		}
		Type type = this.variables.getOrDefault(name, name.startsWith("_") ? BuiltInTypes.ANY : null);
		if (type == null) {
			throw this.source.error(start, "Expected a type, found the variable " + Source.excerpt(name));
		}
		return type;
	}

	private Type undefinedMacro(int start) {
		String name = "?" + Macros.name(this.source);
		if (acceptQualifier()) {
			return remote(name);
		}
		if (!this.schema.lacksIncludes() && !name.equals("?MODULE")) {
			throw this.source.error(start, "The macro " + Source.excerpt(name) + " is not defined");
		}
		if (this.source.accept("(")) {
			Tokens.arguments(this.source);
		}
		return this.schema.foreign(name);
	}

	private Type remote(String module) {
		Term name = this.literals.atom();
		this.source.expect("(");
		return this.schema.foreign(module + ":" + name + "("
				+ String.join(", ", Tokens.arguments(this.source)).replaceAll("\\s+", " ") + ")");
	}

	/** A term tells a fun's arity, and nothing of its arguments or result. */
	private Type function(int start) {
		this.source.expect("(");
		int arity = -1;
		if (this.source.accept("(")) {
			List<String> arguments = Tokens.arguments(this.source);
			arity = arguments.equals(List.of("...")) ? -1 : arguments.size();
			this.source.expect("->");
			Tokens.upTo(this.source, ")");
		}
		this.source.expect(")");
		return new Type.Simple(this.source.since(start).replaceAll("\\s+", " "), BuiltInTypes.function(arity));
	}

	private Type typeBefore(String closing) {
		Type type = type();
		this.source.expect(closing);
		return type;
	}

	private Type call(String name, int start) {
		List<Type> arguments = sequence(")", this::type);
		String text = name + "(" + Type.join(arguments, ", ") + ")";
		if (arguments.size() == 1 && (name.equals("list") || name.equals("nonempty_list"))) {
			return new Type.ListOf(arguments.get(0), !name.equals("list"));
		}
		if (arguments.size() == 2 && name.matches("(nonempty_)?maybe_improper_list|nonempty_improper_list")) {
			return new Type.ImproperList(text, arguments.get(0), arguments.get(1), name.contains("nonempty"),
					name.contains("maybe"));
		}
		Type builtIn = arguments.isEmpty() ? BuiltInTypes.named(name) : null;
		if (builtIn != null) {
			return builtIn;
		}
		Map<String, Type> positions = new HashMap<>();
		arguments.forEach((argument) -> positions.put(String.valueOf(positions.size()), argument));
		return this.schema
			.mention(new SchemaParser.Mention(name + "/" + arguments.size(), text, positions, this.source, start));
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

	private Type record(int start) {
		Term name = this.literals.atom();
		String remote = acceptQualifier() ? Tokens.next(this.source) : null;
		Map<String, Type> fields = fields();
		if (remote != null) {
			return this.schema.foreign("#" + name + ":" + remote + "{}");
		}
		String text = fields.entrySet()
			.stream()
			.map((field) -> field.getKey() + " :: " + field.getValue().text())
			.collect(Collectors.joining(", ", "#" + name + "{", "}"));
		return this.schema.mention(new SchemaParser.Mention("#" + name, text, fields, this.source, start));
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
		BigInteger size = integer(operation(0), start);
		if (size.signum() < 0 || size.bitLength() > Integer.SIZE) {
			throw this.source.error(start, "Expected a number of bits");
		}
		return size.longValue();
	}

	/** Reads up to and including the closing bracket. */
	private <T> List<T> sequence(String closing, Supplier<T> element) {
		List<T> elements = new ArrayList<>();
		if (this.source.accept(closing)) {
			return elements;
		}
		do {
			elements.add(element.get());
		}
		while (this.source.accept(","));
		if (!this.source.accept(closing)) {
			throw this.source.expected("',' or '" + closing + "'");
		}
		return elements;
	}

}
