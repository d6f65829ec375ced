package io.bertgateway.core.schema;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;

/** The state of one validation. */
final class Check {

	/** Types within types, which is what takes stack. */
	private static final int MAX_DEPTH = 1600;

	private final IdentityHashMap<Type, Map<Term, @Nullable Failure>> known = new IdentityHashMap<>();

	private int depth;

	private int openChoices;

	@Nullable Failure of(Type type, Term term) {
		if (++this.depth > MAX_DEPTH) {
			throw tooDeep();
		}
		Failure failure = type.check(term, this);
		this.depth--;
		return failure;
	}

	@Nullable Failure ofEach(Type type, List<Term> elements) {
		for (int i = 0; i < elements.size(); i++) {
			Failure failure = of(type, elements.get(i));
			if (failure != null) {
				return failure.under(Term.integer(i));
			}
		}
		return null;
	}

	/** Checks one of several types that the term may have. */
	@Nullable Failure ofChoice(Type type, Term term) {
		this.openChoices++;
		Failure failure = of(type, term);
		this.openChoices--;
		return failure;
	}

	/** Choices that share a declared type would take exponential time to recheck it. */
	@Nullable Failure ofDeclared(Type type, Term term) {
		if (this.openChoices == 0) {
			this.known.clear();
			return of(type, term);
		}
		Map<Term, @Nullable Failure> results = this.known.computeIfAbsent(type, (key) -> new IdentityHashMap<>());
		if (!results.containsKey(term)) {
			results.put(term, of(type, term));
		}
		return results.get(term);
	}

	static LimitExceededException tooDeep() {
		return new LimitExceededException("max-depth", "The term nests too deeply to be checked against the schema");
	}

}
