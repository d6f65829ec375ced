package io.bertgateway.core.text.internal;

import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/** Reads Elixir's literals, and the other forms in which {@code inspect} prints data. */
public final class ElixirLiterals {

	private static final String WORD = "[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_@]*+[?!]?";

	private static final String OPERATOR = "<<>>|%\\{}|\\{}|\\.\\.//|\\.\\.\\.|===|!==|&&&|\\|\\|\\||\\^\\^\\^|~~~|<<<|>>>"
			+ "|\\+\\+\\+|---|<<~|~>>|<~>|<\\|>|==|!=|=~|<=|>=|&&|\\|\\||\\|>|<>|\\+\\+|--|\\*\\*|\\.\\.|->|<-|<~|~>|\\\\\\\\|::"
			+ "|[-+*/=<>!&|^@.%]";

	private static final Pattern NAME = Pattern.compile(WORD + "|" + OPERATOR);

	private static final Pattern KEYWORD = Pattern.compile("(" + WORD + "|" + OPERATOR + "):(?=\\s)");

	private static final Pattern ALIAS_PART = Pattern.compile("[A-Z]\\w*+");

	private static final Pattern SIGIL = Pattern.compile("~([a-z]|[A-Z][A-Z0-9]*+)");

	/** Such as a pid, which Elixir itself would drop as a comment. */
	private static final Pattern OPAQUE = Pattern.compile("#[A-Z][\\w.]*+<");

	private static final Pattern ERLANG_MAP = Pattern.compile("#([a-z]\\w*+(:\\w++)?)?\\{");

	/** The calls of one argument that only spell a value. */
	private static final Set<String> CALLS = Set.of("erlang.binary_to_term", "Elixir.String.to_atom",
			"Elixir.MapSet.new", "Elixir.Decimal.new");

	private static final String NOT_EVALUATED = "A call is not evaluated; inspect the term with structs: false";

	private final Source source;

	private final int maxDepth;

	private int depth;

	public ElixirLiterals(Source source, int maxDepth) {
		this.source = source;
		this.maxDepth = maxDepth;
	}

	public static ElixirLiterals of(String text, Source.Errors errors, int maxDepth) {
		return new ElixirLiterals(source(text, errors), maxDepth);
	}

	/** Returns a source with Elixir's comments, but for those that are pasted terms. */
	public static Source source(String text, Source.Errors errors) {
		return new Source(text, errors,
				(all, offset) -> all.charAt(offset) == '#'
						&& !OPAQUE.matcher(all).region(offset, all.length()).lookingAt()
						&& !ERLANG_MAP.matcher(all).region(offset, all.length()).lookingAt());
	}

	/** Returns the keys of the map that {@code %Module{}} stands for. */
	public static Set<Term> impliedKeys(AtomTerm module) {
		return ElixirStructs.implied(module).keySet();
	}

	/** Reads the whole text as one term. */
	public Term only() {
		Term term = term();
		this.source.expectEnd();
		return term;
	}

	/** Reads the whole text as terms, with a line break or a semicolon after each. */
	public List<Term> all() {
		List<Term> terms = new ArrayList<>();
		while (this.source.next() != Source.END) {
			terms.add(term());
			int end = this.source.offset();
			if (this.source.next() != Source.END && !this.source.take(";") && !this.source.since(end).contains("\n")) {
				throw this.source.expected("a line break after the term");
			}
		}
		return terms;
	}

	/** Reads a term, and stops right after it. */
	public Term term() {
		int start = this.source.mark();
		if (++this.depth > this.maxDepth) {
			throw this.source.error(start,
					"The term is nested more than " + this.maxDepth + " levels deep (max-depth)");
		}
		Term term = value(start);
		if (term instanceof IntegerTerm first && follows("..")) {
			term = range(start, first);
		}
		while (term instanceof BinaryTerm head && follows("<>")) {
			term = joined(start, head, value(this.source.mark()));
		}
		this.depth--;
		return term;
	}

	private boolean follows(String symbol) {
		int end = this.source.offset();
		if (!this.source.at("...") && this.source.take(symbol)) {
			return true;
		}
		this.source.moveTo(end);
		return false;
	}

	private Term value(int start) {
		int first = this.source.peek();
		if (Source.isDigit(first) || first == '?' || first == '-' || first == '+') {
			return number();
		}
		if (first == '"' || first == '\'') {
			BinaryTerm content = ElixirQuotes.read(this.source, true);
			return (first == '"') ? content : Term.charList(ElixirQuotes.text(this.source, start, content));
		}
		if (first == ':' || (first >= 'A' && first <= 'Z')) {
			AtomTerm atom = atom();
			return (this.source.peek() == '.' && Source.startsAtom(this.source.peek(1))) ? call(start, atom) : atom;
		}
		for (String word : List.of("nil", "true", "false")) {
			if (this.source.acceptWord(word)) {
				return Term.atom(word);
			}
		}
		if (this.source.take("<<")) {
			Bits bits = new Bits();
			sequence(">>", () -> segment(bits));
			return bits.toTerm();
		}
		return switch (this.source.take()) {
			case '[' -> list();
			case '{' -> tuple();
			case '%' -> this.source.take("{") ? Term.map(pairs()) : struct();
			case '(' -> termBefore(")");
			case '&' -> capture();
			case '~' -> sigil(start);
			default -> throw notATerm(start);
		};
	}

	private RuntimeException notATerm(int start) {
		this.source.moveTo(start);
		MatchResult opaque = this.source.take(OPAQUE);
		if (opaque != null) {
			return this.source.error(start, Source.excerpt(opaque.group())
					+ "...> does not show the whole value; inspect :erlang.term_to_binary(term) instead");
		}
		return this.source.expected("an Elixir term");
	}

	private Term termBefore(String closing) {
		Term term = term();
		this.source.expect(closing);
		return term;
	}

	private Term number() {
		int start = this.source.mark();
		boolean negative = !this.source.take("+") && this.source.take("-");
		Term number;
		if (this.source.accept("?")) {
			number = Term.integer(ElixirQuotes.codePoint(this.source));
		}
		else if (this.source.take("(")) {
			number = termBefore(")");
			if (!(number instanceof IntegerTerm || number instanceof FloatTerm)) {
				throw this.source.error(start, "Expected a number after the sign");
			}
		}
		else if (Source.isDigit(this.source.peek())) {
			number = Numbers.readElixir(this.source);
		}
		else {
			throw this.source.expected("a number");
		}
		return negative ? Numbers.negate(number) : number;
	}

	private Term range(int start, IntegerTerm first) {
		Term last = number();
		Term step = follows("//") ? number() : Term.integer((first.compareTo(last) <= 0) ? 1 : -1);
		if (!(last instanceof IntegerTerm && step instanceof IntegerTerm) || step.equals(Term.integer(0))) {
			throw this.source.error(start, "A range has integers, and a step other than 0");
		}
		return ElixirStructs.range(first, last, step);
	}

	private Term joined(int start, BinaryTerm head, Term tail) {
		if (!(tail instanceof BinaryTerm rest)) {
			throw this.source.error(start, "Only binaries are joined by <>");
		}
		return Term.binary(ByteBuffer.allocate(head.size() + rest.size())
			.put(head.asByteBuffer())
			.put(rest.asByteBuffer())
			.array());
	}

	private AtomTerm atom() {
		int start = this.source.mark();
		if (this.source.take(":")) {
			return name(start);
		}
		List<String> parts = new ArrayList<>();
		do {
			MatchResult part = this.source.take(ALIAS_PART);
			if (part == null) {
				throw this.source.expected("the name of a module");
			}
			parts.add(part.group());
		}
		while (Character.isUpperCase(this.source.peek(1)) && this.source.take("."));
		return Literals.atom(this.source, start,
				(parts.get(0).equals("Elixir") ? "" : "Elixir.") + String.join(".", parts));
	}

	private AtomTerm name(int start) {
		if (this.source.peek() == '"' || this.source.peek() == '\'') {
			return quotedAtom(start, ElixirQuotes.read(this.source, true));
		}
		MatchResult name = this.source.take(NAME);
		if (name == null) {
			throw this.source.expected("the name of an atom");
		}
		return bareAtom(start, name.group());
	}

	private AtomTerm quotedAtom(int start, BinaryTerm content) {
		return Literals.atom(this.source, start, ElixirQuotes.atomName(content));
	}

	/** Without quotes, Elixir composes accents and reads the micro sign as a mu. */
	private AtomTerm bareAtom(int start, String name) {
		return Literals.atom(this.source, start,
				Normalizer.normalize(name, Normalizer.Form.NFC).replace('\u00B5', '\u03BC'));
	}

	/** Reads a key such as {@code name: }, or stays and returns null. */
	private @Nullable AtomTerm keyword() {
		int start = this.source.mark();
		int first = this.source.peek();
		if (first == '"' || first == '\'') {
			BinaryTerm content = ElixirQuotes.read(this.source, true);
			if (Source.isSpace(this.source.peek(1)) && this.source.take(":")) {
				return quotedAtom(start, content);
			}
			this.source.moveTo(start);
			return null;
		}
		MatchResult key = Source.isDigit(first) ? null : this.source.take(KEYWORD);
		return (key != null) ? bareAtom(start, key.group(1)) : null;
	}

	/** Reads items up to and including a closing bracket, which a comma may precede. */
	private void sequence(String closing, Runnable item) {
		while (!this.source.accept(closing)) {
			item.run();
			if (!this.source.accept(",") && !this.source.at(closing)) {
				throw this.source.expected("',' or '" + closing + "'");
			}
		}
	}

	/** Keywords come last, so after the first of them every element must be one. */
	private void element(List<Term> elements, List<Term> keywords) {
		AtomTerm key = keyword();
		if (key != null) {
			keywords.add(Term.tuple(key, term()));
		}
		else if (keywords.isEmpty()) {
			elements.add(term());
		}
		else {
			throw this.source.expected("another keyword such as name: 1");
		}
	}

	private Term list() {
		List<Term> elements = new ArrayList<>();
		List<Term> keywords = new ArrayList<>();
		List<Term> tail = new ArrayList<>(1);
		sequence("]", () -> {
			element(elements, keywords);
			if (keywords.isEmpty() && this.source.accept("|")) {
				tail.add(term());
				if (!this.source.at("]")) {
					throw this.source.expected("']'");
				}
			}
		});
		return Term.cons(elements, tail.isEmpty() ? Term.list(keywords) : tail.get(0));
	}

	private Term tuple() {
		List<Term> elements = new ArrayList<>();
		List<Term> keywords = new ArrayList<>();
		sequence("}", () -> element(elements, keywords));
		if (!keywords.isEmpty()) {
			elements.add(Term.list(keywords));
		}
		return Term.tuple(elements);
	}

	private Term struct() {
		AtomTerm module = atom();
		this.source.expect("{");
		return ElixirStructs.named(module, pairs());
	}

	private Map<Term, Term> pairs() {
		Map<Term, Term> pairs = new LinkedHashMap<>();
		sequence("}", () -> {
			Term key = keyword();
			if (key == null) {
				key = term();
				this.source.expect("=>");
			}
			pairs.put(key, term());
		});
		return pairs;
	}

	private Term capture() {
		AtomTerm module = Source.startsAtom(this.source.next()) ? term().asAtom() : atom();
		this.source.expect(".");
		AtomTerm function = name(this.source.mark());
		this.source.expect("/");
		return Literals.export(this.source, this.source.mark(), module, function, number());
	}

	private Term call(int start, AtomTerm module) {
		this.source.take();
		String function = module.name() + "." + this.source.name();
		if (function.equals("Elixir.Date.range")) {
			return dateRange(start);
		}
		if (!CALLS.contains(function)) {
			throw this.source.error(start, NOT_EVALUATED);
		}
		this.source.expect("(");
		Term argument = this.source.accept(")") ? Term.list() : termBefore(")");
		if (function.equals("erlang.binary_to_term")) {
			return Literals.external(this.source, start, argument, Limits.NONE);
		}
		if (function.equals("Elixir.String.to_atom") && argument instanceof BinaryTerm name) {
			return quotedAtom(start, name);
		}
		if (function.equals("Elixir.MapSet.new") && argument instanceof ListTerm members) {
			return ElixirStructs.set(members.elements());
		}
		if (function.equals("Elixir.Decimal.new") && argument instanceof BinaryTerm text) {
			try {
				return ElixirStructs.decimal(ElixirQuotes.text(this.source, start, text));
			}
			catch (NumberFormatException ex) {
				throw this.source.error(start, "Expected a finite decimal such as \"1.50\"");
			}
		}
		throw this.source.error(start, NOT_EVALUATED);
	}

	private Term dateRange(int start) {
		List<Term> arguments = new ArrayList<>();
		this.source.expect("(");
		sequence(")", () -> arguments.add(term()));
		try {
			return ElixirStructs.dateRange(arguments);
		}
		catch (DateTimeException ex) {
			throw this.source.error(start, "A range of dates has two dates, and a step other than 0");
		}
	}

	private Term sigil(int start) {
		this.source.moveTo(start);
		MatchResult sigil = this.source.take(SIGIL);
		if (sigil == null || sigil.group(1).length() > 1 || !"sScCwWDTNU".contains(sigil.group(1))
				|| Quotes.closing(this.source.peek()) < 0) {
			throw this.source.error(start,
					"Expected one of the sigils ~s, ~c, ~w, ~D, ~T, ~N and ~U; a regex is compiled by Elixir alone");
		}
		String type = sigil.group(1);
		BinaryTerm content = ElixirQuotes.read(this.source, Character.isLowerCase(type.charAt(0)));
		if (type.equalsIgnoreCase("s")) {
			return content;
		}
		String text = ElixirQuotes.text(this.source, start, content);
		if (type.equalsIgnoreCase("w")) {
			return words(start, text);
		}
		try {
			return type.equalsIgnoreCase("c") ? Term.charList(text) : ElixirStructs.calendar(type, text);
		}
		catch (DateTimeException ex) {
			throw this.source.error(start, "The date or time is wrong (" + ex.getMessage() + ")");
		}
	}

	private Term words(int start, String text) {
		Function<String, Term> word = switch (this.source.name()) {
			case "", "s" -> Term::binary;
			case "c" -> Term::charList;
			case "a" -> (name) -> Literals.atom(this.source, start, name);
			default -> throw this.source.error(start, "The modifier of ~w is s, c or a");
		};
		return Term.list(Pattern.compile("\\P{javaWhitespace}+")
			.matcher(text)
			.results()
			.map(MatchResult::group)
			.map(word)
			.toList());
	}

	private void segment(Bits bits) {
		int start = this.source.mark();
		Term value = term();
		Segment segment = new Segment(this.source, start, (count) -> {
			if (count > Integer.MAX_VALUE) {
				throw this.source.error(start, "The segment is too large");
			}
		});
		if (this.source.accept("::")) {
			do {
				specifier(segment);
			}
			while (this.source.accept("-"));
		}
		boolean isBits = value instanceof BinaryTerm || value instanceof BitStringTerm;
		String type = segment.typeOr(isBits ? "bitstring" : (value instanceof FloatTerm) ? "float" : "integer");
		if (value instanceof BinaryTerm string && type.startsWith("utf")) {
			segment.write(ElixirQuotes.text(this.source, start, string), bits);
		}
		else {
			segment.write(value, bits);
		}
	}

	private void specifier(Segment segment) {
		int offset = this.source.mark();
		if (Source.isDigit(this.source.peek())) {
			segment.size(number(), offset);
			if (this.source.accept("*")) {
				segment.unit(number(), offset);
			}
		}
		else if (this.source.take("size(")) {
			segment.size(termBefore(")"), offset);
		}
		else if (this.source.take("unit(")) {
			segment.unit(termBefore(")"), offset);
		}
		else if (!segment.specify(this.source.name())) {
			this.source.moveTo(offset);
			throw this.source.expected("a size, or a type such as utf8, float or little");
		}
	}

}
