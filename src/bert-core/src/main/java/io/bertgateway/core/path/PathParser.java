package io.bertgateway.core.path;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.ElixirLiterals;
import io.bertgateway.core.text.internal.ElixirSigns;
import io.bertgateway.core.text.internal.Literals;
import io.bertgateway.core.text.internal.Quotes;
import io.bertgateway.core.text.internal.Source;

/** Reads the text of a path into steps. */
final class PathParser {

	private static final int MAX_NESTING = 64;

	private final Source source;

	private final Supplier<Term> literal;

	private final boolean elixir;

	private int nesting;

	private PathParser(String text, boolean elixir) {
		this.elixir = elixir;
		this.source = elixir ? ElixirLiterals.source(text, TermSyntaxException::new)
				: ElixirSigns.erlangSource(text, TermSyntaxException::new);
		this.literal = elixir ? new ElixirLiterals(this.source, MAX_NESTING)::term
				: new Literals(this.source, Limits.DEFAULT)::term;
	}

	static Step parse(String text, boolean elixir) {
		PathParser parser = new PathParser(text, elixir);
		Step path = parser.path();
		if (parser.source.next() != Source.END) {
			throw parser.source.expected("'.', '[' or '|'");
		}
		return path;
	}

	private Step path() {
		List<Step> steps = new ArrayList<>();
		do {
			if (!this.source.at(".") && !this.source.at("[")) {
				steps.add(function());
			}
			while (this.source.at(".") || this.source.at("[")) {
				addStep(steps);
			}
		}
		while (this.source.accept("|"));
		return Step.chain(steps);
	}

	private Step function() {
		if (this.source.acceptWord("select")) {
			return Step.select(group());
		}
		if (this.source.acceptWord("key")) {
			this.source.expect("(");
			Step step = Step.key(key());
			this.source.expect(")");
			return step;
		}
		if (this.source.acceptWord("keys")) {
			return Step.keys();
		}
		if (this.source.acceptWord("length")) {
			return Step.length();
		}
		throw this.source.expected("a step such as .name, [0], [], select(...), key(...), keys or length");
	}

	private void addStep(List<Step> steps) {
		if (this.source.take("[")) {
			steps.add(bracketed());
			this.source.expect("]");
			return;
		}
		this.source.take();
		if (this.source.take(".")) {
			steps.add(Step.descent());
		}
		int first = this.source.peek();
		if (first == '"' || first == '\'') {
			steps.add(Step.key(key()));
		}
		else if (Source.startsAtom(first) || Source.startsVariable(first)) {
			steps.add(Step.key(Operand.text(this.source.name())::matches));
		}
	}

	private Step bracketed() {
		if (this.source.at("]") || this.source.accept("*")) {
			return Step.every();
		}
		boolean atom = this.elixir
				&& (Character.isLetter(this.source.peek(1)) || "_\"".indexOf(this.source.peek(1)) >= 0);
		if (!atom && this.source.accept(":")) {
			return slice(0);
		}
		if (this.source.at("\"")) {
			return Step.key(key());
		}
		Term key = this.literal.get();
		if (key instanceof IntegerTerm integer && integer.fitsLong()) {
			return this.source.accept(":") ? slice(integer.longValue()) : Step.index(key, integer.longValue());
		}
		return Step.key(key::equals);
	}

	private Step slice(long from) {
		if (this.source.at("]")) {
			return Step.slice(from, Long.MAX_VALUE);
		}
		int start = this.source.mark();
		if (this.literal.get() instanceof IntegerTerm to && to.fitsLong()) {
			return Step.slice(from, to.longValue());
		}
		throw this.source.error(start, "Expected an index");
	}

	private Predicate<Term> key() {
		return this.source.at("\"") ? Operand.text(Quotes.strings(this.source))::matches : this.literal.get()::equals;
	}

	private Predicate<Term> group() {
		if (++this.nesting > MAX_NESTING) {
			throw this.source.error(this.source.mark(), "Conditions nest deeper than " + MAX_NESTING);
		}
		this.source.expect("(");
		List<Predicate<Term>> alternatives = new ArrayList<>();
		do {
			List<Predicate<Term>> parts = new ArrayList<>();
			do {
				parts.add(condition());
			}
			while (this.source.acceptWord("and"));
			alternatives.add((term) -> parts.stream().allMatch((part) -> part.test(term)));
		}
		while (this.source.acceptWord("or"));
		if (!this.source.accept(")")) {
			throw this.source.expected("a comparison such as '==', or ')'");
		}
		this.nesting--;
		return (term) -> alternatives.stream().anyMatch((alternative) -> alternative.test(term));
	}

	private Predicate<Term> condition() {
		if (this.source.acceptWord("not")) {
			return group().negate();
		}
		if (this.source.at("(")) {
			return group();
		}
		Step path = path();
		Predicate<Term> test = test();
		return (term) -> {
			List<Term> values = new ArrayList<>();
			path.apply(term, values);
			return values.stream().anyMatch(test);
		};
	}

	private Predicate<Term> test() {
		if (this.source.accept("==")) {
			return operand()::matches;
		}
		if (this.source.accept("!=") || this.source.accept("/=")) {
			return Predicate.not(operand()::matches);
		}
		IntPredicate order = order();
		if (order == null) {
			return PathParser::isSet;
		}
		Operand operand = operand();
		return (value) -> operand.compare(value).stream().anyMatch(order);
	}

	private @Nullable IntPredicate order() {
		if (this.source.accept("<=") || this.source.accept("=<")) {
			return (order) -> order <= 0;
		}
		if (this.source.accept(">=")) {
			return (order) -> order >= 0;
		}
		if (this.source.accept("<")) {
			return (order) -> order < 0;
		}
		return this.source.accept(">") ? (order) -> order > 0 : null;
	}

	private Operand operand() {
		return this.source.at("\"") ? Operand.text(Quotes.strings(this.source)) : Operand.literal(this.literal.get());
	}

	private static boolean isSet(Term value) {
		Term plain = Operand.plain(value);
		return !plain.isAtom("false") && !plain.isAtom("nil") && !plain.isAtom("undefined");
	}

}
