package io.bertgateway.core.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;

/**
 * Picks values out of a term, in a small language like jq's:
 * {@code .users[] | select(.age >= 18) | .name}. A step that does not apply to a value
 * gives nothing and is no error. Paths are immutable and thread-safe.
 */
public final class TermPath {

	private final String text;

	private final Step step;

	private TermPath(String text, Step step) {
		this.text = text;
		this.step = step;
	}

	/**
	 * Reads a path.
	 * @throws TermSyntaxException if the text is not one
	 */
	public static TermPath parse(String text) {
		return new TermPath(text, PathParser.parse(text, false));
	}

	/**
	 * Reads a path whose literals are Elixir's, as in {@code select(.state == :ok)}.
	 * @throws TermSyntaxException if the text is not one
	 */
	public static TermPath parseElixir(String text) {
		return new TermPath(text, PathParser.parse(text, true));
	}

	/** Returns every value that the path leads to, in the order of the term. */
	public List<Term> select(Term term) {
		List<Term> found = new ArrayList<>();
		this.step.apply(term, found);
		return found;
	}

	/** Returns the first value that the path leads to. */
	public Optional<Term> first(Term term) {
		return select(term).stream().findFirst();
	}

	@Override
	public String toString() {
		return this.text;
	}

}
