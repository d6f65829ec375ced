package io.bertgateway.core;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * BERT's complex types: the tuples that start with the atom {@code bert}. Each {@code is}
 * method checks the whole shape, and each {@code to} method throws
 * {@link TermMismatchException} for any other.
 */
public final class ComplexTypes {

	static final AtomTerm BERT = AtomTerm.of("bert");

	static final AtomTerm DICT = AtomTerm.of("dict");

	static final AtomTerm REGEX = AtomTerm.of("regex");

	static final AtomTerm UNDEFINED = AtomTerm.of("undefined");

	private static final AtomTerm TIME = AtomTerm.of("time");

	private static final AtomTerm STRING = AtomTerm.of("string");

	/** {@code {bert,nil}}. */
	public static final TupleTerm NIL = Term.tuple(BERT, AtomTerm.NIL);

	/** {@code {bert,true}}. */
	public static final TupleTerm TRUE = Term.tuple(BERT, AtomTerm.TRUE);

	/** {@code {bert,false}}. */
	public static final TupleTerm FALSE = Term.tuple(BERT, AtomTerm.FALSE);

	private static final int MILLION = 1_000_000;

	private static final List<String> REGEX_OPTIONS = List.of("caseless", "extended", "multiline", "dotall");

	private static final int[] REGEX_FLAGS = { Pattern.CASE_INSENSITIVE, Pattern.COMMENTS, Pattern.MULTILINE,
			Pattern.DOTALL };

	private ComplexTypes() {
	}

	/** Tells whether the term is a tuple of {@code bert} and at least one more term. */
	public static boolean isComplex(Term term) {
		return term instanceof TupleTerm tuple && tuple.size() > 1 && BERT.equals(tuple.get(0));
	}

	static boolean is(Term term, AtomTerm type, int size) {
		return term instanceof TupleTerm tuple && tuple.size() == size && BERT.equals(tuple.get(0))
				&& type.equals(tuple.get(1));
	}

	/** Returns {@code {bert,dict,[{Key,Value},...]}}. */
	public static TupleTerm dict(MapTerm map) {
		Term[] pairs = new Term[map.size()];
		for (int i = 0; i < pairs.length; i++) {
			pairs[i] = new TupleTerm(new Term[] { map.keyAt(i), map.valueAt(i) });
		}
		return Term.tuple(BERT, DICT, ListTerm.of(pairs));
	}

	public static boolean isDict(Term term) {
		if (!is(term, DICT, 3) || !(emptyIfNil(term.asTuple().get(2)) instanceof ListTerm pairs)) {
			return false;
		}
		for (int i = 0; i < pairs.size(); i++) {
			if (!(pairs.get(i) instanceof TupleTerm pair && pair.size() == 2)) {
				return false;
			}
		}
		return true;
	}

	/**
	 * Returns a dict or a map as a map. Of a key that a dict repeats, the last value
	 * counts. Dicts further inside stay as they are.
	 */
	public static MapTerm toMap(Term term) {
		if (term instanceof MapTerm map) {
			return map;
		}
		if (!is(term, DICT, 3) || !(emptyIfNil(term.asTuple().get(2)) instanceof ListTerm pairs)) {
			throw new TermMismatchException("a map or a dict", term);
		}
		Term[] entries = new Term[2 * pairs.size()];
		for (int i = 0; i < entries.length; i += 2) {
			if (!(pairs.get(i / 2) instanceof TupleTerm pair && pair.size() == 2)) {
				throw new TermMismatchException("a map or a dict", term);
			}
			entries[i] = pair.get(0);
			entries[i + 1] = pair.get(1);
		}
		return new MapTerm((MapKeys.findDuplicate(entries) != null) ? MapKeys.keepLast(entries) : entries);
	}

	/** Returns {@code {bert,time,Mega,Seconds,Micro}}, rounding down to a microsecond. */
	public static TupleTerm time(Instant instant) {
		long seconds = instant.getEpochSecond();
		return Term.tuple(BERT, TIME, Term.integer(Math.floorDiv(seconds, MILLION)),
				Term.integer(Math.floorMod(seconds, MILLION)), Term.integer(instant.getNano() / 1000));
	}

	public static boolean isTime(Term term) {
		return is(term, TIME, 5) && term.asTuple().get(2) instanceof IntegerTerm
				&& term.asTuple().get(3) instanceof IntegerTerm && term.asTuple().get(4) instanceof IntegerTerm;
	}

	public static Instant toInstant(Term term) {
		require(isTime(term), "a time", term);
		TupleTerm time = term.asTuple();
		try {
			long seconds = Math.addExact(Math.multiplyExact(time.get(2).asInteger().longValue(), MILLION),
					time.get(3).asInteger().longValue());
			return Instant.ofEpochSecond(seconds, Math.multiplyExact(time.get(4).asInteger().longValue(), 1000));
		}
		catch (ArithmeticException | DateTimeException ex) {
			throw new TermMismatchException("a time within a billion years", term);
		}
	}

	/**
	 * Returns {@code {bert,regex,Source,Options}}. The options are {@code caseless},
	 * {@code extended}, {@code multiline} and {@code dotall}, as in Erlang's {@code re}.
	 */
	public static TupleTerm regex(Pattern pattern) {
		List<Term> options = new ArrayList<>();
		for (int i = 0; i < REGEX_FLAGS.length; i++) {
			if ((pattern.flags() & REGEX_FLAGS[i]) != 0) {
				options.add(Term.atom(REGEX_OPTIONS.get(i)));
			}
		}
		boolean literal = (pattern.flags() & Pattern.LITERAL) != 0;
		String source = literal ? Pattern.quote(pattern.pattern()) : pattern.pattern();
		return Term.tuple(BERT, REGEX, Term.binary(source), Term.list(options));
	}

	/** Tells whether the term has the shape of a regex, without compiling it. */
	public static boolean isRegex(Term term) {
		return is(term, REGEX, 4) && term instanceof TupleTerm regex
				&& (regex.get(2) instanceof BinaryTerm || regex.get(2) instanceof ListTerm || isString(regex.get(2)))
				&& (regex.get(3) instanceof ListTerm || regex.get(3) instanceof TupleTerm);
	}

	/** Compiles a regex. Like the peers, it ignores options that it does not know. */
	public static Pattern toPattern(Term term) {
		require(isRegex(term), "a regex", term);
		Term source = term.asTuple().get(2);
		String text = (source instanceof ListTerm list) ? list.text() : toBinary(source).text();
		int flags = 0;
		for (Term option : regexOptions(term.asTuple().get(3))) {
			int known = (option instanceof AtomTerm atom) ? REGEX_OPTIONS.indexOf(atom.name()) : -1;
			flags |= (known >= 0) ? REGEX_FLAGS[known] : 0;
		}
		try {
			return Pattern.compile(text, flags);
		}
		catch (PatternSyntaxException ex) {
			throw new TermMismatchException("a regex that compiles", source);
		}
	}

	// Python sends the options as a tuple, and Haskell as a list inside a tuple.
	private static List<Term> regexOptions(Term options) {
		if (options instanceof TupleTerm tuple) {
			return (tuple.size() == 1 && tuple.get(0) instanceof ListTerm list) ? list.elements() : tuple.elements();
		}
		return options.asList().elements();
	}

	/** Returns python-bert's {@code {bert,string,'UTF-8',Bytes}}. */
	public static TupleTerm string(String text) {
		return Term.tuple(BERT, STRING, Term.atom(BinaryTerm.UTF_8), Term.binary(text));
	}

	public static boolean isString(Term term) {
		return is(term, STRING, 4) && term instanceof TupleTerm string && string.get(3) instanceof BinaryTerm
				&& (string.get(2) instanceof AtomTerm || (string.get(2) instanceof ListTerm list && list.isText()));
	}

	/** Returns a binary as it is, and a string as a binary that names its encoding. */
	public static BinaryTerm toBinary(Term term) {
		if (term instanceof BinaryTerm binary) {
			return binary;
		}
		require(isString(term), "a binary or a string", term);
		Term encoding = term.asTuple().get(2);
		String name = (encoding instanceof AtomTerm atom) ? atom.name() : encoding.asList().text();
		return term.asTuple().get(3).asBinary().withEncoding(name);
	}

	private static Term emptyIfNil(Term term) {
		return NIL.equals(term) ? ListTerm.EMPTY : term;
	}

	private static void require(boolean matches, String expected, Term term) {
		if (!matches) {
			throw new TermMismatchException(expected, term);
		}
	}

}
