package io.bertgateway.core.text.internal;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertReader;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermKind;

/** Reads Erlang's term literals from a {@link Source}. */
public final class Literals {

	/** The comment after a native record's brace which says that its flags are 0. */
	public static final String NOT_EXPORTED = " % not exported";

	private static final int MAX_BINARY_DEPTH = 32;

	private static final long MAX_BITS = 8L * (Integer.MAX_VALUE - 16);

	private static final Set<TermKind> WITHOUT_LITERAL = EnumSet.of(TermKind.PID, TermKind.PORT, TermKind.REFERENCE,
			TermKind.FUN, TermKind.RECORD);

	private final Source source;

	private final Limits limits;

	private int binaryDepth;

	private long terms;

	private long bits;

	public Literals(Source source, Limits limits) {
		this.source = source;
		this.limits = limits;
	}

	/** Reads the whole text as one term, which a full stop may follow. */
	public Term only() {
		Term term = term();
		if (!this.source.at("...")) {
			this.source.accept(".");
		}
		this.source.expectEnd();
		return term;
	}

	/** Reads the whole text as terms, each ended by a full stop. The last may lack it. */
	public List<Term> all() {
		List<Term> terms = new ArrayList<>();
		while (this.source.next() != Source.END) {
			terms.add(term());
			if (this.source.next() != Source.END) {
				if (this.source.at("...") || !this.source.take(".")) {
					throw this.source.expected("'.'");
				}
				int after = this.source.peek();
				if (after != Source.END && after != '%' && !Source.isSpace(after)) {
					throw this.source.expected("white space after the full stop");
				}
			}
		}
		return terms;
	}

	public Term term() {
		List<OpenContainer> open = new ArrayList<>();
		while (true) {
			Term term = begin(open);
			while (term != null) {
				if (open.isEmpty()) {
					return term;
				}
				term = open.get(open.size() - 1).add(term);
				if (term != null) {
					open.remove(open.size() - 1);
				}
			}
		}
	}

	/** Reads a term without elements, or else opens its container and returns null. */
	private @Nullable Term begin(List<OpenContainer> open) {
		int start = this.source.mark();
		if (++this.terms > this.limits.maxTerms()) {
			throw this.source.error(start, "The text has more than " + this.limits.maxTerms() + " terms (max-terms)");
		}
		int first = this.source.peek();
		if (Source.isDigit(first) || first == '$' || first == '-' || first == '+') {
			return signedNumber();
		}
		if (first == '"') {
			return Term.charList(Quotes.strings(this.source));
		}
		if (first == '~') {
			return Quotes.sigil(this.source);
		}
		if (this.source.take("<<")) {
			return bitString();
		}
		if (first == '\'' || Source.startsAtom(first)) {
			return named(start);
		}
		Term empty = container(start, open);
		if (open.size() > this.limits.maxDepth()) {
			throw this.source.error(start,
					"The term is nested more than " + this.limits.maxDepth() + " levels deep (max-depth)");
		}
		return empty;
	}

	public AtomTerm atom() {
		int start = this.source.mark();
		int first = this.source.peek();
		if (first != '\'' && !Source.startsAtom(first)) {
			throw this.source.expected("an atom");
		}
		String name = (first == '\'') ? Quotes.delimited(this.source, '\'', true) : this.source.name();
		return atom(this.source, start, name);
	}

	public static AtomTerm atom(Source source, int start, String name) {
		if (name.codePointCount(0, name.length()) > 255) {
			throw source.error(start, "An atom has at most 255 characters");
		}
		return Term.atom(name);
	}

	private @Nullable Term container(int start, List<OpenContainer> open) {
		if (this.source.take("{")) {
			return this.source.accept("}") ? Term.tuple() : push(open, new OpenContainer.OfTuple(this.source));
		}
		if (this.source.take("[")) {
			return this.source.accept("]") ? Term.list() : push(open, new OpenContainer.OfList(this.source));
		}
		if (this.source.take("(")) {
			return push(open, new OpenContainer.Parentheses(this.source));
		}
		if (this.source.take("#")) {
			if (this.source.accept("{")) {
				return pairs(open, "=>", (map) -> map);
			}
			if (!Source.startsVariable(this.source.peek())) {
				return pairs(open, "=", nativeRecord(start));
			}
		}
		else if (!this.source.take("<") || !Source.isDigit(this.source.peek())) {
			this.source.moveTo(start);
			throw this.source.expected("a term");
		}
		throw this.source.error(start, "A pid, port, reference or closure cannot be read from its printed name");
	}

	private static @Nullable Term push(List<OpenContainer> open, OpenContainer container) {
		open.add(container);
		return null;
	}

	private @Nullable Term pairs(List<OpenContainer> open, String arrow, Function<MapTerm, Term> finisher) {
		return this.source.accept("}") ? finisher.apply(MapTerm.EMPTY)
				: push(open, new OpenContainer.OfPairs(this.source, arrow, finisher));
	}

	private <T> T closed(T content, String closing, String expectation) {
		if (!this.source.accept(closing)) {
			throw this.source.expected(expectation);
		}
		return content;
	}

	private Function<MapTerm, Term> nativeRecord(int start) {
		AtomTerm module = atom();
		if (!this.source.accept(":")) {
			throw this.source.error(start, "A record needs its definition; write it as a tuple");
		}
		// The name of a record needs no quotes, even if it looks like a variable.
		AtomTerm name = Source.startsVariable(this.source.next()) ? atom(this.source, start, this.source.name())
				: atom();
		this.source.expect("{");
		// Outside its module, this syntax can only make a record that is exported.
		int flags = this.source.take(NOT_EXPORTED + "\n") ? 0 : 1;
		return (fields) -> {
			if (!fields.toMap().keySet().stream().allMatch(AtomTerm.class::isInstance)) {
				throw this.source.error(start, "The name of a field is an atom");
			}
			return new RecordTerm(module, name, flags, fields);
		};
	}

	private Term signedNumber() {
		boolean negative = !this.source.take("+") && this.source.take("-");
		int parentheses = openParentheses();
		Term number;
		if (this.source.accept("$")) {
			number = Term.integer(Quotes.character(this.source, true));
		}
		else if (Source.isDigit(this.source.peek())) {
			number = Numbers.read(this.source, this.limits.maxIntegerSize());
		}
		else {
			throw this.source.expected("a number");
		}
		closeParentheses(parentheses);
		return negative ? Numbers.negate(number) : number;
	}

	private int openParentheses() {
		int count = 0;
		while (this.source.accept("(")) {
			count++;
		}
		return count;
	}

	private void closeParentheses(int count) {
		for (int i = 0; i < count; i++) {
			this.source.expect(")");
		}
	}

	private Term named(int start) {
		boolean quoted = this.source.peek() == '\'';
		AtomTerm atom = atom();
		if (!quoted && atom.isAtom("fun")) {
			return export();
		}
		return (atom.isAtom("binary_to_term") && this.source.take("(")) ? external(start) : atom;
	}

	private Term export() {
		AtomTerm module = atom();
		this.source.expect(":");
		AtomTerm function = atom();
		this.source.expect("/");
		return export(this.source, this.source.mark(), module, function, signedNumber());
	}

	static Term export(Source source, int start, AtomTerm module, AtomTerm function, Term number) {
		if (number instanceof IntegerTerm arity && arity.fitsInt() && (arity.intValue() & ~0xFF) == 0) {
			return new ExportTerm(module, function, arity.intValue());
		}
		throw source.error(start, "An arity is 0 to 255");
	}

	/** The one call that is read: the only way to write a term that has no literal. */
	private Term external(int start) {
		this.source.expect("<<");
		return external(this.source, start, closed(bitString(), ")", "')'"), this.limits);
	}

	static Term external(Source source, int start, Term argument, Limits limits) {
		// Inflating would get past the limit on the size of the whole text.
		if (argument instanceof BinaryTerm binary && binary.size() > 1 && binary.byteAt(1) != 'P') {
			Term term;
			try {
				term = BertReader.builder().limits(limits).build().read(binary.toByteArray());
			}
			catch (TermException ex) {
				throw source.error(start, "The binary is not a term (" + ex.getMessage() + ")");
			}
			if (WITHOUT_LITERAL.contains(term.kind())) {
				return term;
			}
		}
		throw source.error(start, "binary_to_term is read only for a pid, port, reference, closure or native record");
	}

	private Term bitString() {
		Bits content = new Bits();
		if (this.source.accept(">>")) {
			return content.toTerm();
		}
		do {
			int start = this.source.mark();
			int parentheses = openParentheses();
			// A string, however it is spelled, stands for a segment for each character.
			boolean string = this.source.at("\"") || this.source.at("~s") || this.source.at("~S");
			Term value = segmentValue(start);
			closeParentheses(parentheses);
			if (string) {
				segment(start).write(value.asList().text(), content);
			}
			else {
				segment(start).write(value, content);
			}
		}
		while (this.source.accept(","));
		return closed(content.toTerm(), ">>", "',' or '>>'");
	}

	/** Reads the size and type that follow a value. */
	private Segment segment(int start) {
		Segment segment = new Segment(this.source, start, (count) -> spend(count, start));
		int offset = this.source.accept(":") ? this.source.mark() : -1;
		Term size = (offset >= 0) ? segmentValue(offset) : null;
		if (this.source.accept("/")) {
			do {
				specifier(segment);
			}
			while (this.source.accept("-"));
		}
		String type = segment.typeOr("integer");
		if (size != null && !(type.startsWith("bi") && size.isAtom("all"))
				&& !(type.startsWith("utf") && size.isAtom("undefined"))) {
			segment.size(size, offset);
		}
		return segment;
	}

	private void specifier(Segment segment) {
		int offset = this.source.mark();
		String word = (this.source.peek() == '\'') ? atom().name() : this.source.name();
		if (word.equals("unit")) {
			this.source.expect(":");
			segment.unit(signedNumber(), offset);
		}
		else if (!segment.specify(word)) {
			this.source.moveTo(offset);
			throw this.source.expected("a type such as utf8, float or little");
		}
	}

	private Term segmentValue(int start) {
		if (this.source.peek() == '"') {
			return Term.charList(Quotes.strings(this.source));
		}
		if (Source.isDigit(this.source.peek())) {
			return signedNumber();
		}
		if (++this.binaryDepth > MAX_BINARY_DEPTH) {
			throw this.source.error(start,
					"Binaries are nested more than " + MAX_BINARY_DEPTH + " levels deep (max-depth)");
		}
		Term value = term();
		this.binaryDepth--;
		return value;
	}

	private void spend(long count, int start) {
		long max = Math.min(this.limits.maxMessageSize(), MAX_BITS / 8);
		this.bits += count;
		if (this.bits > 8 * max) {
			throw this.source.error(start, "The binaries have more than " + max + " bytes (max-message-size)");
		}
	}

}
