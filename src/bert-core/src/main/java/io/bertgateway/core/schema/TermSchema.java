package io.bertgateway.core.schema;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.TextDecoder;

/**
 * An Erlang type that terms are checked against, such as
 * <code>#{name := binary(), age =&gt; 0..150}</code>. Its text may also hold what an
 * Erlang header does. If it holds only declarations, the schema is the first
 * {@code -type}, and also each {@code -record} unless that type uses one. Schemas are
 * immutable and thread-safe.
 */
public final class TermSchema {

	private final Type type;

	private final List<String> warnings;

	private TermSchema(Preprocessor text, Set<String> warnings) {
		this.type = SchemaParser.parse(text, warnings);
		this.warnings = List.copyOf(warnings);
	}

	/**
	 * Reads a schema. No file is opened for an {@code -include} in it.
	 * @throws TermSyntaxException if the text is not one
	 */
	public static TermSchema parse(String text) {
		Set<String> warnings = new LinkedHashSet<>();
		Preprocessor preprocessor = new Preprocessor(List.of(), warnings);
		preprocessor.add(text);
		return new TermSchema(preprocessor, warnings);
	}

	/** Reads a schema from a file in any encoding that {@link TextDecoder} knows. */
	public static TermSchema read(Path file) throws IOException {
		return read(file, "", List.of());
	}

	/**
	 * Reads a type that uses the declarations of a header.
	 * @param file the header
	 * @param type a type such as <code>[#user{}]</code>, or an empty text for the
	 * header's own
	 * @param folders further places to look for included files and for applications
	 */
	public static TermSchema read(Path file, String type, List<Path> folders) throws IOException {
		Set<String> warnings = new LinkedHashSet<>();
		Preprocessor preprocessor = new Preprocessor(folders, warnings);
		preprocessor.add(file, false);
		preprocessor.add(type);
		return new TermSchema(preprocessor, warnings);
	}

	/** Returns what is not checked: types of other modules, and includes not found. */
	public List<String> warnings() {
		return this.warnings;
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
