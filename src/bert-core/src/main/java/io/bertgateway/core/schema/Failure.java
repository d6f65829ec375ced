package io.bertgateway.core.schema;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;

/**
 * A mismatch on its way up to the root. Unions discard most, so text is made only at the
 * end.
 *
 * @param expected what the schema asks for at the mismatch
 * @param found the value at the mismatch
 * @param key the index or key of the part that failed, or null if the whole did
 * @param inner the failure of that part
 * @param depth how near the term came to matching; 0 if it is of another kind altogether
 */
record Failure(Supplier<String> expected, Term found, @Nullable Term key, @Nullable Failure inner, int depth) {

	private static final int KEY_LENGTH = 200;

	static Failure of(Type type, Term found) {
		return new Failure(type::text, found, null, null, 0);
	}

	/** The term is of the right kind, but its keys or its size are wrong. */
	static Failure near(Supplier<String> expected, Term found) {
		return new Failure(expected, found, null, null, 1);
	}

	Failure under(Term key) {
		return new Failure(this.expected, this.found, key, this, this.depth + 2);
	}

	SchemaViolation toViolation() {
		StringBuilder path = new StringBuilder();
		for (Failure step = this; step != null && step.key != null; step = step.inner) {
			String key = step.key.toString(KEY_LENGTH);
			path.append((step.key instanceof AtomTerm) ? "." + key : (path.isEmpty() ? ".[" : "[") + key + "]");
		}
		return new SchemaViolation(path.isEmpty() ? "." : path.toString(), this.expected.get(), this.found);
	}

}
