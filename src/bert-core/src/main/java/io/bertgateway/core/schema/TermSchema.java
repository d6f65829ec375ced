package io.bertgateway.core.schema;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.TextDecoder;

/**
 * An Erlang type that terms are checked against, such as
 * <code>#{name := binary(), age =&gt; 0..150}</code>. Its text may also hold
 * {@code -type} and {@code -record} declarations; if it holds nothing else, the first
 * {@code -type} is the schema. Schemas are immutable and thread-safe.
 */
public final class TermSchema {

	private final Type type;

	private TermSchema(Type type) {
		this.type = type;
	}

	/**
	 * Reads a schema.
	 * @throws TermSyntaxException if the text is not one
	 */
	public static TermSchema parse(String text) {
		return new TermSchema(SchemaParser.parse(text));
	}

	/** Reads a schema from a file in any encoding that {@link TextDecoder} knows. */
	public static TermSchema read(Path file) throws IOException {
		return parse(TextDecoder.decode(Files.readAllBytes(file)));
	}

	/**
	 * Returns the first place where the term is not of this type, or nothing if it is.
	 * @throws LimitExceededException if a recursive type leads too deep into the term
	 */
	public Optional<SchemaViolation> validate(Term term) {
		try {
			return Optional.ofNullable(new Check().of(this.type, term)).map(Failure::toViolation);
		}
		catch (StackOverflowError ex) {
			throw Check.tooDeep();
		}
	}

	@Override
	public String toString() {
		return this.type.text();
	}

}
