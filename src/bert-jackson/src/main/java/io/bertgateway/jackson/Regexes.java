package io.bertgateway.jackson;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** The complex type <code>{bert, regex, Source, Options}</code>. */
final class Regexes {

	/** The JDK takes quadratic time to compile some patterns. */
	private static final int MAX_LENGTH = 2000;

	static final String SUPPORTED = "a valid regex of up to " + MAX_LENGTH + " characters with options among "
			+ List.of(Option.values());

	private static final AtomTerm REGEX = Term.atom("regex");

	private Regexes() {
	}

	static boolean isRegex(Term term) {
		return ComplexTypes.isRegex(term);
	}

	static Term toTerm(Pattern pattern) {
		int flags = pattern.flags();
		List<Term> options = Arrays.stream(Option.values())
			.filter((option) -> (flags & option.flag) != 0)
			.<Term>map((option) -> Term.atom(option.toString()))
			.toList();
		String source = ((flags & Pattern.LITERAL) != 0) ? Pattern.quote(pattern.pattern()) : pattern.pattern();
		return Term.tuple(Term.atom("bert"), REGEX, Term.binary(source), Term.list(options));
	}

	static @Nullable Pattern compile(Term term) {
		if (!isRegex(term)) {
			return null;
		}
		String source = Texts.of(term.asTuple().get(2));
		int flags = flags(term.asTuple().get(3));
		try {
			return (source != null && source.length() <= MAX_LENGTH && flags >= 0) ? Pattern.compile(source, flags)
					: null;
		}
		catch (PatternSyntaxException ex) {
			return null;
		}
	}

	/** Returns -1 for an option that Java lacks, as it would change what matches. */
	private static int flags(Term options) {
		if (ComplexTypes.NIL.equals(options)) {
			return 0;
		}
		// Python sends the options as a tuple, and Haskell as a list in a tuple.
		if (options instanceof TupleTerm tuple) {
			return flags(
					(tuple.size() == 1 && tuple.get(0) instanceof ListTerm list) ? list : Term.list(tuple.elements()));
		}
		return (options instanceof ListTerm list)
				? list.elements().stream().mapToInt(Option::flagOf).reduce(0, (all, flag) -> all | flag) : -1;
	}

	/** The options of Erlang's {@code re:compile/2} that Java has too. */
	private enum Option {

		CASELESS(Pattern.CASE_INSENSITIVE), EXTENDED(Pattern.COMMENTS), MULTILINE(Pattern.MULTILINE),
		DOTALL(Pattern.DOTALL), UNICODE(Pattern.UNICODE_CASE), UCP(Pattern.UNICODE_CHARACTER_CLASS);

		private final int flag;

		private final String atom = name().toLowerCase(Locale.ROOT);

		Option(int flag) {
			this.flag = flag;
		}

		static int flagOf(Term term) {
			for (Option option : values()) {
				if (term.isAtom(option.atom)) {
					return option.flag;
				}
			}
			return -1;
		}

		@Override
		public String toString() {
			return this.atom;
		}

	}

}
