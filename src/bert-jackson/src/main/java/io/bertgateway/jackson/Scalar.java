package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.util.ClassUtil;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;

/**
 * How one Java type is read from a term that is not null. Nothing is rounded, wrapped or
 * parsed that the type's own form does not call for.
 *
 * @param kind the kind of term that it takes, for error messages
 * @param range what to say instead when a term of that kind still does not fit
 * @param ofKind tells whether a term is of that kind
 * @param reader gives the value, or null for a term that does not fit
 */
record Scalar(String kind, String range, Predicate<Term> ofKind, Function<Term, @Nullable Object> reader) {

	/** Parsing a decimal is quadratic in its digits, and using it in its exponent. */
	private static final int MAX_DECIMAL_DIGITS = 1000;

	/** Longer than any date, time or duration in ISO 8601, with the name of its zone. */
	private static final int MAX_TIME_LENGTH = 128;

	private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

	private static final Map<Class<?>, Scalar> BY_TYPE = table();

	static final Scalar INT = Objects.requireNonNull(of(int.class));

	static final Scalar LONG = Objects.requireNonNull(of(long.class));

	static final Scalar BYTES = Objects.requireNonNull(of(byte[].class));

	static final Scalar INSTANT = Objects.requireNonNull(of(Instant.class));

	static @Nullable Scalar of(Class<?> type) {
		return BY_TYPE.get(type.isPrimitive() ? ClassUtil.wrapperType(type) : type);
	}

	Object read(Term term) {
		Object value = this.reader.apply(term);
		if (value == null) {
			throw BertBindingException.expected(this.ofKind.test(term) ? this.range : this.kind, term);
		}
		return value;
	}

	/** Returns a scalar that also reads this number or boolean from its text. */
	Scalar orText() {
		return new Scalar(this.kind, this.range, this.ofKind, (term) -> this.reader
			.apply((parse(term, MAX_DECIMAL_DIGITS, Scalar::literal) instanceof Term literal) ? literal : term));
	}

	/** Returns a scalar that also reads this boolean from 0 and 1. */
	Scalar orBit() {
		return new Scalar(this.kind, this.range, this.ofKind, (term) -> {
			long bit = Numbers.upTo(1, term);
			return (bit < 0) ? this.reader.apply(term) : Boolean.valueOf(bit == 1);
		});
	}

	/**
	 * Returns a scalar that also reads another form, which may turn out not to be valid.
	 */
	private Scalar or(String valid, Function<Term, @Nullable Object> form) {
		return new Scalar(this.kind, this.range, this.ofKind, (term) -> {
			try {
				Object value = form.apply(term);
				return (value != null) ? value : this.reader.apply(term);
			}
			catch (DateTimeException | IllegalArgumentException | ArithmeticException ex) {
				throw BertBindingException.expected(valid, term);
			}
		});
	}

	private static Term literal(String text) {
		if (text.equals("true") || text.equals("false")) {
			return Term.atom(text);
		}
		return text.contains(".") ? Term.floating(Double.parseDouble(text)) : Term.integer(new BigInteger(text));
	}

	private static Map<Class<?>, Scalar> table() {
		Map<Class<?>, Scalar> table = new HashMap<>();
		table.put(Boolean.class, plain("a boolean", Constants::booleanOf));
		table.put(Byte.class, integer(Byte.MIN_VALUE, Byte.MAX_VALUE, (value) -> (byte) value));
		table.put(Short.class, integer(Short.MIN_VALUE, Short.MAX_VALUE, (value) -> (short) value));
		table.put(Integer.class, integer(Integer.MIN_VALUE, Integer.MAX_VALUE, (value) -> (int) value));
		table.put(Long.class, integer(Long.MIN_VALUE, Long.MAX_VALUE, (value) -> value));
		table.put(BigInteger.class, plain("an integer",
				(term) -> (term instanceof IntegerTerm integer) ? integer.bigIntegerValue() : null));
		table.put(Double.class, number("a number that a 64-bit float can hold", Numbers::exactDouble));
		table.put(Float.class, number("a number that a 32-bit float can hold", Numbers::exactFloat));
		table.put(Number.class, plain("a number", Numbers::natural));
		table.put(BigDecimal.class,
				new Scalar("a decimal number", "a decimal number of up to " + MAX_DECIMAL_DIGITS + " digits",
						BinaryTerm.class::isInstance, Scalar::decimal));
		table.put(String.class,
				new Scalar("a string", "a string in UTF-8", BinaryTerm.class::isInstance, IoData::text));
		table.put(Character.class, plain("a character", Scalar::character));
		table.put(char[].class, plain("a string", (term) -> map(IoData.text(term), String::toCharArray)));
		table.put(byte[].class, plain("a binary", IoData::bytes));
		table.put(ByteBuffer.class, plain("a binary", (term) -> map(IoData.bytes(term), ByteBuffer::wrap)));
		table.put(UUID.class, plain("a UUID", Scalar::uuid));
		table.put(Pattern.class, new Scalar("a regex", Regexes.SUPPORTED, Regexes::isRegex, Regexes::compile));
		addTimes(table);
		return Map.copyOf(table);
	}

	private static void addTimes(Map<Class<?>, Scalar> table) {
		table.put(Instant.class, time(Instant::parse, (instant) -> instant));
		table.put(Date.class, time(Instant::parse, Scalar::exactDate));
		table.put(OffsetDateTime.class, zoned(OffsetDateTime::parse, (instant) -> instant.atOffset(ZoneOffset.UTC))
			.or("a valid time", Calendars::withOffset));
		table.put(ZonedDateTime.class, zoned(ZonedDateTime::parse, (instant) -> instant.atZone(ZoneOffset.UTC))
			.or("a valid time in a known zone", Calendars::withZone));
		table.put(LocalDate.class, local("a date", LocalDate::parse).or("a valid date", Calendars::date));
		table.put(LocalTime.class, local("a time of day", LocalTime::parse).or("a valid time of day", Calendars::time));
		table.put(LocalDateTime.class,
				local("a date and time", LocalDateTime::parse).or("a valid date and time", Calendars::dateTime));
		table.put(OffsetTime.class, iso("a time of day with an offset", OffsetTime::parse));
		table.put(YearMonth.class, iso("a year and month", YearMonth::parse));
		table.put(MonthDay.class, iso("a month and day", MonthDay::parse));
		table.put(Duration.class, iso("a duration", Duration::parse));
		table.put(Period.class, iso("a period", Period::parse));
	}

	private static Scalar plain(String kind, Function<Term, @Nullable Object> reader) {
		return new Scalar(kind, kind, (term) -> false, reader);
	}

	private static Scalar integer(long min, long max, LongFunction<Object> box) {
		return new Scalar("an integer", "an integer from " + min + " to " + max, IntegerTerm.class::isInstance,
				(term) -> (term instanceof IntegerTerm integer && integer.fitsLong() && integer.longValue() >= min
						&& integer.longValue() <= max) ? box.apply(integer.longValue()) : null);
	}

	private static Scalar number(String range, Function<Term, @Nullable Object> reader) {
		return new Scalar("a number", range, (term) -> term instanceof IntegerTerm || term instanceof FloatTerm,
				reader);
	}

	private static Scalar iso(String kind, Function<String, Object> parser) {
		return plain(kind + " in ISO 8601", (term) -> parse(term, MAX_TIME_LENGTH, parser));
	}

	/**
	 * These have structs and tuples too, so only the sender of text is told of ISO 8601.
	 */
	private static Scalar local(String kind, Function<String, Object> parser) {
		Scalar text = iso(kind, parser);
		return new Scalar(kind, text.kind(), (term) -> Texts.of(term) != null, text.reader());
	}

	private static Scalar time(Function<String, Instant> parser, Function<Instant, Object> convert) {
		return zoned(parser.andThen(convert), convert).or("a valid time", (term) -> {
			OffsetDateTime time = Calendars.withOffset(term);
			return (time != null) ? convert.apply(time.toInstant()) : null;
		});
	}

	private static Scalar zoned(Function<String, Object> parser, Function<Instant, Object> convert) {
		return plain("a time with its offset", (term) -> ComplexTypes.isTime(term)
				? map(term, convert.compose(ComplexTypes::toInstant)) : parse(term, MAX_TIME_LENGTH, parser));
	}

	@SuppressWarnings("JavaUtilDate") // The target type is the user's choice.
	private static Date exactDate(Instant instant) {
		Date date = Date.from(instant);
		if (!date.toInstant().equals(instant)) {
			throw new DateTimeException("A Date holds whole milliseconds");
		}
		return date;
	}

	private static @Nullable Object decimal(Term term) {
		if (term instanceof IntegerTerm || term instanceof FloatTerm) {
			return Numbers.decimal(term);
		}
		Object struct = map(term, ElixirValues::decimal);
		Object value = (struct != null) ? struct : parse(term, MAX_DECIMAL_DIGITS, BigDecimal::new);
		// Counting the digits of a huge number is costly too.
		return (value instanceof BigDecimal decimal && decimal.unscaledValue().bitLength() <= 4 * MAX_DECIMAL_DIGITS
				&& decimal.precision() <= MAX_DECIMAL_DIGITS && Math.abs((long) decimal.scale()) <= MAX_DECIMAL_DIGITS)
						? decimal : null;
	}

	private static @Nullable Object character(Term term) {
		String text = Texts.of((term instanceof IntegerTerm) ? Term.list(term) : term);
		return (text != null && text.length() == 1) ? text.charAt(0) : null;
	}

	private static @Nullable Object uuid(Term term) {
		if (term instanceof BinaryTerm binary && binary.size() == 2 * Long.BYTES) {
			ByteBuffer bytes = binary.asByteBuffer();
			return new UUID(bytes.getLong(), bytes.getLong());
		}
		String text = Texts.of(term);
		return (text != null && UUID_TEXT.matcher(text).matches()) ? UUID.fromString(text) : null;
	}

	private static @Nullable Object parse(Term term, int maxLength, Function<String, Object> parser) {
		String text = Texts.of(term);
		return (text != null && text.length() <= maxLength) ? map(text, parser) : null;
	}

	private static <T> @Nullable Object map(@Nullable T value, Function<T, ? extends @Nullable Object> convert) {
		try {
			return (value != null) ? convert.apply(value) : null;
		}
		catch (DateTimeException | IllegalArgumentException | ArithmeticException | TermMismatchException ex) {
			return null;
		}
	}

}
