package io.bertgateway.core.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.internal.Literals;
import io.bertgateway.core.text.internal.Source;

/**
 * Reads terms from Erlang text: a literal such as
 * <code>{ok, [1, &lt;&lt;"a"&gt;&gt;]}</code>, or a file as {@code file:consult} reads
 * it. Nothing is evaluated. Text that is wrong, or past the parser's {@link Limits},
 * gives a {@link TermSyntaxException}. A parser is immutable and safe to share.
 */
public final class TermParser {

	private static final TermParser DEFAULT = new TermParser(Limits.DEFAULT);

	private final Limits limits;

	private TermParser(Limits limits) {
		this.limits = limits;
	}

	/** Returns a parser with the default limits. */
	public static TermParser create() {
		return DEFAULT;
	}

	/** Returns a parser whose limits apply to each text as a whole. */
	public static TermParser withLimits(Limits limits) {
		return new TermParser(Objects.requireNonNull(limits, "limits"));
	}

	/** Reads one term, which a full stop may follow. */
	public Term parse(String text) {
		return new Literals(source(text), this.limits).only();
	}

	/** Reads any number of terms, each ended by a full stop. The last may lack it. */
	public List<Term> parseAll(String text) {
		return new Literals(source(text), this.limits).all();
	}

	/** Reads the terms of a file in any encoding that {@link TextDecoder} knows. */
	public List<Term> consult(Path file) throws IOException {
		checkSize(Files.size(file));
		return parseAll(TextDecoder.decode(Files.readAllBytes(file)));
	}

	private Source source(String text) {
		checkSize(text.length());
		return new Source(text, TermSyntaxException::new);
	}

	private void checkSize(long size) {
		if (size > this.limits.maxMessageSize()) {
			throw new TermSyntaxException(
					"The text is longer than " + this.limits.maxMessageSize() + " bytes (max-message-size)", 1, 1);
		}
	}

}
