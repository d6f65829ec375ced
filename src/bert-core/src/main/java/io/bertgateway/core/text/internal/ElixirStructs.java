package io.bertgateway.core.text.internal;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/** The structs that Elixir prints in a form of their own, or with a field left out. */
final class ElixirStructs {

	private static final Pattern DATE = Pattern.compile("([-+]?\\d{4})-(\\d\\d)-(\\d\\d)");

	private static final Pattern TIME = Pattern.compile("(\\d\\d):(\\d\\d):(\\d\\d)(?:[.,](\\d{1,6})\\d*)?");

	private static final Set<String> EXCEPTIONS = Set.of("ArgumentError", "ArithmeticError", "BadArityError",
			"BadBooleanError", "BadFunctionError", "BadMapError", "BadStructError", "CaseClauseError",
			"CondClauseError", "Enum.EmptyError", "Enum.OutOfBoundsError", "ErlangError", "File.Error",
			"FunctionClauseError", "KeyError", "MatchError", "Protocol.UndefinedError", "RuntimeError",
			"SystemLimitError", "TryClauseError", "UndefinedFunctionError", "WithClauseError");

	private final Map<Term, Term> fields = new LinkedHashMap<>();

	private ElixirStructs(String module) {
		put("__struct__", Term.atom("Elixir." + module));
	}

	/**
	 * Returns the struct with these fields, and with the mark of Elixir's own exceptions.
	 */
	static MapTerm named(AtomTerm module, Map<Term, Term> given) {
		Map<Term, Term> fields = new LinkedHashMap<>();
		fields.put(Term.atom("__struct__"), module);
		if (isException(module)) {
			fields.put(Term.atom("__exception__"), AtomTerm.TRUE);
		}
		fields.putAll(given);
		return Term.map(fields);
	}

	static boolean isException(AtomTerm module) {
		return module.name().startsWith("Elixir.") && EXCEPTIONS.contains(module.name().substring("Elixir.".length()));
	}

	static MapTerm range(Term first, Term last, Term step) {
		return new ElixirStructs("Range").put("first", first).put("last", last).put("step", step).build();
	}

	static MapTerm set(List<Term> members) {
		Map<Term, Term> map = new LinkedHashMap<>();
		members.forEach((member) -> map.put(member, Term.list()));
		return new ElixirStructs("MapSet").put("map", Term.map(map)).build();
	}

	/** Throws {@link NumberFormatException} unless the text is a finite decimal. */
	static MapTerm decimal(String text) {
		BigDecimal value = new BigDecimal(text);
		return new ElixirStructs("Decimal").put("sign", text.startsWith("-") ? -1 : 1)
			.put("coef", Term.integer(value.unscaledValue().abs()))
			.put("exp", -value.scale())
			.build();
	}

	/** Reads the text of ~D, ~T, ~N or ~U, or throws {@link DateTimeException}. */
	static MapTerm calendar(String sigil, String text) {
		String[] parts = text.split("[ T]", 2);
		String time = parts[parts.length - 1];
		ElixirStructs struct = switch (sigil) {
			case "D" -> new ElixirStructs("Date").date(text);
			case "T" -> new ElixirStructs("Time").time(text);
			case "N" -> new ElixirStructs("NaiveDateTime").date(parts[0]).time(time);
			default -> new ElixirStructs("DateTime").date(parts[0]).utcTime(time);
		};
		return struct.put("calendar", Term.atom("Elixir.Calendar.ISO")).build();
	}

	private ElixirStructs date(String text) {
		Matcher parts = match(DATE, text);
		LocalDate date = LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
		return put("year", date.getYear()).put("month", date.getMonthValue()).put("day", date.getDayOfMonth());
	}

	private ElixirStructs time(String text) {
		Matcher parts = match(TIME, text);
		LocalTime time = LocalTime.of(number(parts, 1), number(parts, 2), number(parts, 3));
		String fraction = Objects.requireNonNullElse(parts.group(4), "");
		Term microseconds = Term.integer(Integer.parseInt(fraction + "0".repeat(6 - fraction.length())));
		return put("hour", time.getHour()).put("minute", time.getMinute())
			.put("second", time.getSecond())
			.put("microsecond", Term.tuple(microseconds, Term.integer(fraction.length())));
	}

	private ElixirStructs utcTime(String text) {
		String time = text.replaceFirst("(Z|\\+00:00)$", "");
		if (time.equals(text)) {
			throw new DateTimeException("it must end in Z");
		}
		return time(time).put("time_zone", Term.binary("Etc/UTC"))
			.put("zone_abbr", Term.binary("UTC"))
			.put("utc_offset", 0)
			.put("std_offset", 0);
	}

	private static Matcher match(Pattern pattern, String text) {
		Matcher matcher = pattern.matcher(text);
		if (!matcher.matches()) {
			throw new DateTimeException("it is not in the form of ISO 8601");
		}
		return matcher;
	}

	private static int number(Matcher parts, int group) {
		return Integer.parseInt(parts.group(group));
	}

	private ElixirStructs put(String field, long value) {
		return put(field, Term.integer(value));
	}

	private ElixirStructs put(String field, Term value) {
		this.fields.put(Term.atom(field), value);
		return this;
	}

	private MapTerm build() {
		return Term.map(this.fields);
	}

}
