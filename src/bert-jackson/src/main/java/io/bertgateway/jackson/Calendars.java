package io.bertgateway.jackson;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/**
 * Dates and times as Elixir's structs and as the tuples of Erlang's {@code calendar}.
 * Each reader returns null for a term of another form, and throws for one that is of its
 * form but not valid.
 */
final class Calendars {

	private static final AtomTerm DATE = Term.atom("Elixir.Date");

	private static final AtomTerm TIME = Term.atom("Elixir.Time");

	private static final AtomTerm NAIVE_DATE_TIME = Term.atom("Elixir.NaiveDateTime");

	private static final AtomTerm DATE_TIME = Term.atom("Elixir.DateTime");

	private static final AtomTerm ISO = Term.atom("Elixir.Calendar.ISO");

	private static final DateTimeFormatter ABBREVIATION = DateTimeFormatter.ofPattern("zzz", Locale.US);

	private static final DateTimeFormatter OFFSET = DateTimeFormatter.ofPattern("x", Locale.ROOT);

	private static final int SECONDS_PER_HOUR = 3600;

	private Calendars() {
	}

	static @Nullable LocalDate date(Term term) {
		if (isTriple(term)) {
			TupleTerm date = term.asTuple();
			return LocalDate.of(Struct.integer(date.get(0)), Struct.integer(date.get(1)), Struct.integer(date.get(2)));
		}
		Struct struct = inIso(DATE, term);
		return (struct != null) ? date(struct) : null;
	}

	static @Nullable LocalTime time(Term term) {
		if (isTriple(term)) {
			TupleTerm time = term.asTuple();
			return LocalTime.of(Struct.integer(time.get(0)), Struct.integer(time.get(1)), Struct.integer(time.get(2)));
		}
		Struct struct = inIso(TIME, term);
		return (struct != null) ? time(struct) : null;
	}

	static @Nullable LocalDateTime dateTime(Term term) {
		if (term instanceof TupleTerm pair && pair.size() == 2 && isTriple(pair.get(0)) && isTriple(pair.get(1))) {
			return LocalDateTime.of(date(pair.get(0)), time(pair.get(1)));
		}
		Struct struct = inIso(NAIVE_DATE_TIME, term);
		return (struct != null) ? LocalDateTime.of(date(struct), time(struct)) : null;
	}

	static @Nullable OffsetDateTime withOffset(Term term) {
		Struct struct = inIso(DATE_TIME, term);
		return (struct != null) ? withOffset(struct) : null;
	}

	// Where the two sides' rules for a zone differ, the instant is kept.
	static @Nullable ZonedDateTime withZone(Term term) {
		Struct struct = inIso(DATE_TIME, term);
		return (struct != null)
				? withOffset(struct).atZoneSameInstant(ZoneId.of(String.valueOf(struct.text("time_zone"))).normalized())
				: null;
	}

	private static boolean isTriple(Term term) {
		return term instanceof TupleTerm tuple && tuple.size() == 3 && tuple.get(0) instanceof IntegerTerm;
	}

	private static @Nullable Struct inIso(AtomTerm module, Term term) {
		Struct struct = Struct.of(module, term);
		if (struct != null && !ISO.equals(struct.get("calendar"))) {
			throw new DateTimeException("Not in the ISO calendar");
		}
		return struct;
	}

	private static LocalDate date(Struct struct) {
		return LocalDate.of(struct.integer("year"), struct.integer("month"), struct.integer("day"));
	}

	private static LocalTime time(Struct struct) {
		if (!(struct.get("microsecond") instanceof TupleTerm fraction) || fraction.size() != 2) {
			throw new DateTimeException("Microseconds come with their precision");
		}
		return LocalTime.of(struct.integer("hour"), struct.integer("minute"), struct.integer("second"),
				Math.multiplyExact(Struct.integer(fraction.get(0)), 1000));
	}

	private static OffsetDateTime withOffset(Struct struct) {
		return OffsetDateTime.of(date(struct), time(struct),
				ZoneOffset.ofTotalSeconds(Math.addExact(struct.integer("utc_offset"), struct.integer("std_offset"))));
	}

	/** Returns the struct for a local date, time or both, or for a point in time. */
	static Term toStruct(Temporal value) {
		Temporal fields = (value instanceof Instant instant) ? instant.atOffset(ZoneOffset.UTC) : value;
		LocalDate date = fields.query(TemporalQueries.localDate());
		LocalTime time = fields.query(TemporalQueries.localTime());
		Map<String, Term> struct = new HashMap<>(Map.of("calendar", ISO));
		if (date != null) {
			struct.putAll(Map.of("year", Term.integer(date.getYear()), "month", Term.integer(date.getMonthValue()),
					"day", Term.integer(date.getDayOfMonth())));
		}
		if (time != null) {
			struct.putAll(Map.of("hour", Term.integer(time.getHour()), "minute", Term.integer(time.getMinute()),
					"second", Term.integer(time.getSecond()), "microsecond",
					fraction(time.get(ChronoField.MICRO_OF_SECOND))));
		}
		if (fields.query(TemporalQueries.zone()) != null) {
			struct.putAll(zone(ZonedDateTime.from(fields)));
			return Struct.write(DATE_TIME, struct);
		}
		if (date == null) {
			return Struct.write(TIME, struct);
		}
		return Struct.write((time != null) ? NAIVE_DATE_TIME : DATE, struct);
	}

	// The precision is the number of digits that Java prints.
	private static Term fraction(int micros) {
		int digits = (micros % 1000 == 0) ? 3 : 6;
		return Term.tuple(Term.integer(micros), Term.integer((micros == 0) ? 0 : digits));
	}

	private static Map<String, Term> zone(ZonedDateTime time) {
		int offset = time.getOffset().getTotalSeconds();
		int standard = time.getZone().getRules().getStandardOffset(time.toInstant()).getTotalSeconds();
		String name;
		String abbreviation;
		if (time.getZone().normalized() instanceof ZoneOffset fixed) {
			name = nameOf(fixed);
			abbreviation = (offset == 0) ? "UTC" : OFFSET.format(time);
		}
		else {
			name = time.getZone().getId();
			abbreviation = ABBREVIATION.format(time);
		}
		return Map.of("time_zone", Term.binary(name), "zone_abbr", Term.binary(abbreviation), "utc_offset",
				Term.integer(standard), "std_offset", Term.integer((long) offset - standard));
	}

	// The time zone database names whole hours from -12 to +14, with the opposite sign.
	private static String nameOf(ZoneOffset offset) {
		int hours = offset.getTotalSeconds() / SECONDS_PER_HOUR;
		if (offset.getTotalSeconds() % SECONDS_PER_HOUR != 0 || hours < -12 || hours > 14) {
			return offset.getId();
		}
		return (hours == 0) ? "Etc/UTC" : String.format(Locale.ROOT, "Etc/GMT%+d", -hours);
	}

}
