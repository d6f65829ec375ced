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
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/** The structs that Elixir prints in a form of their own, or with a field left out. */
final class ElixirStructs {

	private static final Pattern DATE = Pattern.compile("([-+]?\\d{4})-(\\d\\d)-(\\d\\d)");

	private static final Pattern TIME = Pattern.compile("(\\d\\d):(\\d\\d):(\\d\\d)(?:[.,](\\d{1,6})\\d*)?");

	private static final Set<String> EXCEPTIONS = Set.of("ArgumentError", "ArithmeticError", "BadArityError",
			"BadBooleanError", "BadFunctionError", "BadMapError", "BadStructError", "CaseClauseError", "Code.LoadError",
			"CompileError", "CondClauseError", "Enum.EmptyError", "Enum.OutOfBoundsError", "ErlangError",
			"File.CopyError", "File.Error", "File.LinkError", "File.RenameError", "FunctionClauseError",
			"IO.StreamError", "Inspect.Error", "JSON.DecodeError", "Kernel.TypespecError", "KeyError", "MatchError",
			"MismatchedDelimiterError", "MissingApplicationsError", "OptionParser.ParseError",
			"Protocol.UndefinedError", "Regex.CompileError", "RuntimeError", "SyntaxError", "System.EnvError",
			"SystemLimitError", "TokenMissingError", "TryClauseError", "URI.Error", "UndefinedFunctionError",
			"UnicodeConversionError", "Version.InvalidRequirementError", "Version.InvalidVersionError",
			"WithClauseError");

	/** Elixir counts days from the start of the year 0. */
	private static final long DAYS_BEFORE_1970 = 719_528;

	private final Map<Term, Term> fields = new LinkedHashMap<>();

	private ElixirStructs(String module) {
		this(Term.atom("Elixir." + module));
	}

	private ElixirStructs(AtomTerm module) {
		put("__struct__", module);
	}

	/** Returns the struct with these fields, and with those that go without saying. */
	static MapTerm named(AtomTerm module, Map<Term, Term> given) {
		Map<Term, Term> fields = implied(module);
		fields.putAll(given);
		return Term.map(fields);
	}

	/**
	 * Returns the module, and the fields that iex leaves out while they have this value.
	 */
	static Map<Term, Term> implied(AtomTerm module) {
		String name = module.name().startsWith("Elixir.") ? module.name().substring("Elixir.".length()) : "";
		ElixirStructs struct = new ElixirStructs(module);
		switch (name) {
			case "URI" -> struct.put("authority", AtomTerm.NIL);
			case "Version" -> struct.put("pre", Term.list()).put("build", AtomTerm.NIL);
			case "Duration" -> {
				List.of("year", "month", "week", "day", "hour", "minute", "second")
					.forEach((unit) -> struct.put(unit, 0));
				struct.put("microsecond", Term.tuple(Term.integer(0), Term.integer(0)));
			}
			default -> {
				if (EXCEPTIONS.contains(name)) {
					struct.put("__exception__", AtomTerm.TRUE);
				}
			}
		}
		return struct.fields;
	}

	/**
	 * Takes two dates and a step, which iex leaves out if it is 1. Throws
	 * {@link DateTimeException} for anything else.
	 */
	static MapTerm dateRange(List<Term> arguments) {
		Term step = (arguments.size() == 3) ? arguments.get(2) : Term.integer(1);
		if (arguments.size() < 2 || arguments.size() > 3 || !(step instanceof IntegerTerm)
				|| step.equals(Term.integer(0))) {
			throw new DateTimeException("it is no range of dates");
		}
		return new ElixirStructs("Date.Range").put("first", arguments.get(0))
			.put("last", arguments.get(1))
			.put("first_in_iso_days", days(arguments.get(0)))
			.put("last_in_iso_days", days(arguments.get(1)))
			.put("step", step)
			.build();
	}

	private static long days(Term date) {
		return LocalDate.of(dateField(date, "year"), dateField(date, "month"), dateField(date, "day")).toEpochDay()
				+ DAYS_BEFORE_1970;
	}

	private static int dateField(Term date, String field) {
		if (date instanceof MapTerm map && map.get(Term.atom(field)) instanceof IntegerTerm value
				&& value.compareTo(Term.integer(-9999)) >= 0 && value.compareTo(Term.integer(9999)) <= 0) {
			return (int) value.longValue();
		}
		throw new DateTimeException("it is no date");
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
