package io.bertgateway.spring.internal.schema;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

import io.bertgateway.rpc.internal.schema.SchemaNode;

/** What the mapper's standard serializers make of the JDK's simple types. */
final class Scalars {

	static final SchemaNode TEXT = SchemaNode.ofKind("text");

	private static final Map<Class<?>, SchemaNode> TYPES = new HashMap<>();

	static {
		SchemaNode integer = SchemaNode.ofKind("integer");
		add(integer.with("bits", 8), Byte.class);
		add(integer.with("bits", 16), Short.class);
		add(integer.with("bits", 32), Integer.class, AtomicInteger.class, Year.class);
		add(integer.with("bits", 64), Long.class, AtomicLong.class);
		add(integer, BigInteger.class);
		add(integer.with("bits", 32).withFlag("nullable", true), OptionalInt.class);
		add(integer.with("bits", 64).withFlag("nullable", true), OptionalLong.class);
		add(SchemaNode.ofKind("float"), Float.class, Double.class);
		add(SchemaNode.ofKind("float").withFlag("nullable", true), OptionalDouble.class);
		add(SchemaNode.ofKind("boolean"), Boolean.class, AtomicBoolean.class);
		add(SchemaNode.ofKind("bytes"), byte[].class, ByteBuffer.class);
		add(SchemaNode.ANY.with("format", "regex"), Pattern.class);
		add(SchemaNode.ANY.with("format", "number"), Number.class);
		add(TEXT, String.class, char[].class);
		addText("char", "a", Character.class);
		addText("decimal", "1.5", BigDecimal.class);
		addText("uuid", "123e4567-e89b-12d3-a456-426614174000", UUID.class);
		addText("uri", "https://example.com/", URI.class, URL.class);
		addText("locale", "en", Locale.class);
		addText("currency", "EUR", Currency.class);
		addText("date", "2030-01-31", LocalDate.class);
		addText("local_time", "12:00:00", LocalTime.class);
		addText("local_date_time", "2030-01-31T12:00:00", LocalDateTime.class);
		addText("offset_time", "12:00:00Z", OffsetTime.class);
		addText("date_time", "2030-01-31T12:00:00Z", OffsetDateTime.class, ZonedDateTime.class);
		addText("year_month", "2030-01", YearMonth.class);
		addText("month_day", "--01-31", MonthDay.class);
		addText("duration", "P1D", Duration.class, Period.class);
		addText("zone", "Z", ZoneId.class, ZoneOffset.class);
		addText("zone", "UTC", TimeZone.class);
		addText("charset", "UTF-8", Charset.class);
	}

	private Scalars() {
	}

	static @Nullable SchemaNode of(Class<?> type) {
		return TYPES.get(ClassUtils.resolvePrimitiveIfNecessary(type));
	}

	/** Describes a type that is written as text, whatever its usual form. */
	static SchemaNode asText(Class<?> type) {
		SchemaNode usual = of(standInFor(type));
		if (usual == null) {
			return TEXT;
		}
		return switch (String.valueOf(usual.get("kind"))) {
			case "text" -> usual;
			case "integer" -> TEXT.with("format", "integer").with("example", (type == Year.class) ? "2030" : "1");
			case "float" -> asText(BigDecimal.class);
			case "boolean" -> TEXT.with("format", "boolean").with("example", "true");
			default -> TEXT;
		};
	}

	/** Returns the class in the table whose text a type reads. */
	private static Class<?> standInFor(Class<?> type) {
		// By name, since a runtime may lack the module java.sql.
		return switch (type.getName()) {
			case "java.sql.Date" -> LocalDate.class;
			case "java.sql.Time" -> LocalTime.class;
			default ->
				(type == Instant.class || Date.class.isAssignableFrom(type) || Calendar.class.isAssignableFrom(type))
						? OffsetDateTime.class : type;
		};
	}

	private static void addText(String format, String example, Class<?>... types) {
		add(TEXT.with("format", format).with("example", example), types);
	}

	private static void add(SchemaNode schema, Class<?>... types) {
		for (Class<?> type : types) {
			TYPES.put(type, schema);
		}
	}

}
