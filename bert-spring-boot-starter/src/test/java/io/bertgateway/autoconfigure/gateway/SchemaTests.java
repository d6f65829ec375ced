package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.Charset;
import java.sql.Time;
import java.sql.Timestamp;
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
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Collectors;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Description;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** {@code Meta.schema()} for beans. Most expectations spell it in a short notation. */
class SchemaTests {

	private static final Map<String, Term> entries = new HashMap<>();

	private static StartedApplication application;

	private static Term schema;

	@BeforeAll
	static void start() throws IOException {
		application = new StartedApplication(WebApplicationType.NONE, List.of(Typed.class, Vault.class),
				"bert.gateway.public-modules=Typed");
		schema = application.tcp().call("{call,'Meta',schema,[]}").asTuple().get(1);
		list(schema, "types").forEach((type) -> entries.put(text(type, "name"), type));
		for (Term module : list(schema, "modules")) {
			entries.put(text(module, "name"), module);
			list(module, "functions").forEach((function) -> entries.put(text(function, "name"), function));
		}
	}

	@AfterAll
	static void stop() throws IOException {
		application.close();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '=',
			textBlock = """
					scalars = (integer8, integer64, integer, float, boolean, text, bytes, text:decimal, time, any:atom, any) void
					containers = (list<text?>, list<integer32>, map<integer64,list<Size>>, text?) list<text>
					later = (integer32 Min) text?
					documents = (any, any:map, any:list) any
					spelled = (Spelled, integer32) void
					Spelled = object{id: text:integer, ratio: text:decimal, open: text:boolean, at: text:date_time, year: text:integer}
					series = () Size series
					upload = () integer32 byte_stream
					save = (AccountInput) Account
					Account = object{id: integer64, userName: text, note: text?}
					AccountInput = object{userName: text, password: text, note?: text?}
					AccountSummary = object{userName: text}
					Team = object{lead: Account2}
					Account2 = object{id: integer64, userName: text}
					tree = (Node) Node
					Node = object{name: text NotBlank, children: list<Node> Size, tags: list<text NotBlank>, rank: integer32 NotNull}
					Size = enum{SMALL small, LARGE xl}
					Odd = object{id: text, day: text, at: text:date_time, code: text:atom, sku: text:uuid, custom: any, money: any, extras: any, note?: text?}
					Trip = object{from_city: text, to_city: text}
					pet = (Pet) Pet
					Pet = union{Cat, Dog}
					Cat = object{kind: literal cat, lives: integer32}
					Dog = object{kind: literal dog}
					outcome = (any) Outcome
					Outcome = union{Failed, Ok}
					Ok = tuple ok{value: integer32}
					Failed = object Elixir.Shop.Failed{reason: text}
					page = (PageQuery) PageOfNode
					clash = (OneItem, TwoItem) void
					Bean = object{label?: text? Size}
					""")
	void describes(String name, String expected) {
		assertThat(entries).containsKey(name);
		assertThat(spell(entries.get(name))).isEqualTo(expected);
	}

	@Test
	void hasTheDocumentedKeys() {
		assertThat(entries.get("later")).isEqualTo(erl("""
				#{name => <<"later">>, java_name => <<"waitFor">>, description => <<"Waits.">>,
				  parameters => [#{name => <<"at_least">>, java_name => <<"atLeast">>, type => #{kind => <<"integer">>,
				    bits => 32, constraints => [#{name => <<"Min">>, attributes => #{value => 1}}]}}],
				  result => #{kind => <<"text">>, nullable => true}}"""));
		assertThat(text(entries.get("Typed"), "description")).isEqualTo("Has types.");
		assertThat(text(entries.get("Node"), "description")).isEqualTo("A part of a tree.");
		assertThat(text(list(entries.get("Node"), "fields").get(0), "description")).isEqualTo("What it is called.");
		assertThat(spell(entries.get("PageOfNode"))).contains("content: list<Node>", "totalElements: integer64");
	}

	@Test
	void showsNothingThatIsHiddenOrClosed() {
		assertThat(schema.toString()).doesNotContain("salt", "Vault", "Gold");
	}

	@Test
	void givesExamplesThatBind() throws IOException {
		String examples = list(entries.get("formats"), "parameters").stream()
			.map((parameter) -> get(get(parameter, "type"), "example").toString())
			.collect(Collectors.joining(","));
		application.tcp().send("{call,'Typed',formats,[" + examples + "]}").expect("{reply,ok}");
	}

	@Test
	void givesExamplesThatBindForWhatAFormatMakesText() throws IOException {
		String fields = list(entries.get("Spelled"), "fields").stream()
			.map((field) -> text(field, "name") + " => " + get(get(field, "type"), "example"))
			.collect(Collectors.joining(","));
		application.tcp().send("{call,'Typed',spelled,[#{" + fields + "},2030]}").expect("{reply,ok}");
	}

	@Test
	void servesFunctionsOfJacksonsTrees() throws IOException {
		application.tcp().send("{call,'Typed',documents,[1,#{a => 2},[3]]}").expect("{reply,[3,1,2]}");
	}

	@Test
	void endsForTypesThatGrowWithoutEnd() {
		assertThat(spell(entries.get("endless"))).isEqualTo("() GrowingOfString");
		assertThat(spell(entries.get("GrowingOfString"))).isEqualTo("object{next: GrowingOfListOfString}");
	}

	@Test
	void isTheSameEachTimeAndInEachDialect() throws IOException {
		RawClient client = application.tcp();
		assertThat(client.call("{call,'Meta',schema,[]}").asTuple().get(1)).isEqualTo(schema);
		assertThat(client.send("{info,dialect,[bert]}").call("{call,'Meta',schema,[]}").toString())
			.startsWith("{reply,{bert,dict,")
			.contains("{nullable,{bert,true}}");
	}

	private static String spell(Term node) {
		if (has(node, "result")) {
			return join(node, "parameters", "(", ") ") + spell(get(node, "result")) + flag(node, "series", " series")
					+ flag(node, "byte_stream", " byte_stream");
		}
		if (has(node, "value") && has(node, "java_name")) {
			return text(node, "java_name") + " " + text(node, "value");
		}
		if (has(node, "type")) {
			return spell(get(node, "type"));
		}
		String kind = text(node, "kind");
		String shape = switch (kind) {
			case "ref" -> text(node, "name");
			case "literal" -> "literal " + text(node, "value");
			case "list" -> "list<" + spell(get(node, "items")) + ">";
			case "map" -> "map<" + spell(get(node, "keys")) + "," + spell(get(node, "values")) + ">";
			case "enum" -> join(node, "values", "enum{", "}");
			case "union" -> join(node, "variants", "union{", "}");
			case "object",
					"tuple" ->
				list(node, "fields").stream()
					.map((field) -> text(field, "java_name") + flag(field, "optional", "?") + ": " + spell(field))
					.collect(Collectors.joining(", ", (kind + " " + text(node, "tag")).strip() + "{", "}"));
			default -> kind + text(node, "bits") + flag(node, "format", ":" + text(node, "format"));
		};
		return shape + flag(node, "nullable", "?")
				+ list(node, "constraints").stream()
					.map((constraint) -> " " + text(constraint, "name"))
					.collect(Collectors.joining());
	}

	private static String join(Term node, String key, String prefix, String suffix) {
		return list(node, key).stream().map(SchemaTests::spell).collect(Collectors.joining(", ", prefix, suffix));
	}

	private static String flag(Term node, String key, String spelling) {
		return has(node, key) ? spelling : "";
	}

	private static boolean has(Term node, String key) {
		return get(node, key) != null;
	}

	private static Term get(Term node, String key) {
		return node.asMap().get(Term.atom(key));
	}

	private static String text(Term node, String key) {
		return (get(node, key) instanceof BinaryTerm binary) ? binary.text() : flag(node, key, "" + get(node, key));
	}

	private static List<Term> list(Term node, String key) {
		return has(node, key) ? get(node, key).asList().elements() : List.of();
	}

	@BertModule
	@Description("Has types.")
	static class Typed {

		@BertFunction
		void scalars(byte a, long b, BigInteger c, double d, Boolean e, String f, byte[] g, BigDecimal h, Instant i,
				AtomTerm j, Object k) {
		}

		@BertFunction
		void formats(char a, BigDecimal b, UUID c, URI d, Locale e, Currency f, LocalDate g, LocalTime h,
				LocalDateTime i, OffsetTime j, ZonedDateTime k, YearMonth l, MonthDay m, Duration n, Period o, ZoneId p,
				OffsetDateTime q, Timestamp r, java.sql.Date s, Time t, Calendar u, TimeZone v, Charset w) {
		}

		@BertFunction
		void spelled(Spelled spelled, Year year) {
		}

		@BertFunction
		JsonNode documents(JsonNode any, ObjectNode object, ArrayNode array) {
			return array.add(any).add(object.get("a"));
		}

		@BertFunction
		Iterable<String> containers(List<@Nullable String> a, int[] b, Map<Long, Set<Sizes.Size>> c,
				Optional<String> d) {
			return List.of();
		}

		@BertFunction("later")
		@Description("Waits.")
		Mono<Optional<String>> waitFor(@Min(1) int atLeast) {
			return Mono.empty();
		}

		@BertFunction
		Flux<Sizes.Size> series() {
			return Flux.empty();
		}

		@BertFunction
		int upload(InputStream content) {
			return 0;
		}

		@BertFunction
		Account save(Account account) {
			return account;
		}

		@BertFunction
		@JsonView(Summary.class)
		Mono<Account> summary() {
			return Mono.empty();
		}

		@BertFunction
		Node tree(@Valid Node node) {
			return node;
		}

		@BertFunction
		Mono<Others> withOthers(Bean bean) {
			return Mono.empty();
		}

		@BertFunction
		Pet pet(Pet pet) {
			return pet;
		}

		@BertFunction
		Outcome outcome(Outcome outcome) {
			return outcome;
		}

		@BertFunction
		Page<Node> page(Pageable pageable) {
			return Page.empty();
		}

		@BertFunction
		void clash(One.Item one, Two.Item two) {
		}

		@BertFunction
		Mono<Growing<String>> endless() {
			return Mono.empty();
		}

	}

	@BertModule
	static class Vault {

		@BertFunction
		Gold open() {
			return new Gold(1);
		}

	}

	record Gold(int bars) {
	}

	interface Summary {

	}

	record Account(@JsonProperty(access = JsonProperty.Access.READ_ONLY) long id,
			@JsonView(Summary.class) String userName,
			@JsonProperty(access = JsonProperty.Access.WRITE_ONLY) String password, @JsonIgnore String salt,
			@Nullable String note) {
	}

	record Others(Team team, Odd odd, Trip trip) {
	}

	record Team(@JsonIgnoreProperties("note") Account lead) {
	}

	@SuppressWarnings("MultipleNullnessAnnotations") // The constraint must win.
	@JsonClassDescription("A part of a tree.")
	record Node(@JsonPropertyDescription("What it is called.") @NotBlank String name,
			@Size(max = 3) List<Node> children, List<@NotBlank String> tags,
			@NotNull @Min(value = 1, groups = Summary.class) @Nullable Integer rank) {
	}

	interface Sizes {

		enum Size {

			SMALL, @JsonProperty("xl")
			LARGE

		}

	}

	record Odd(@JsonSerialize(using = ToStringSerializer.class) long id, @JsonFormat(pattern = "d.M.y") LocalDate day,
			@JsonFormat(shape = JsonFormat.Shape.STRING) Instant at, @BertAtom String code, Sku sku,
			@JsonSerialize(using = Masked.class) Gold custom, Money money, Extras extras,
			@JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String note) {
	}

	record Spelled(@JsonFormat(shape = JsonFormat.Shape.STRING) long id,
			@JsonFormat(shape = JsonFormat.Shape.STRING) double ratio,
			@JsonFormat(shape = JsonFormat.Shape.STRING) boolean open,
			@JsonFormat(shape = JsonFormat.Shape.STRING) Instant at,
			@JsonFormat(shape = JsonFormat.Shape.STRING) Year year) {
	}

	record Sku(@JsonValue UUID value) {
	}

	@JsonSerialize(using = Masked.class)
	record Money(int salt) {
	}

	record Extras(@JsonAnyGetter Map<String, String> all) {
	}

	static class Masked extends ValueSerializer<Object> {

		@Override
		public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
			generator.writeNumber(0);
		}

	}

	record Trip(@JsonUnwrapped(prefix = "from_") Stop from, @JsonUnwrapped(prefix = "to_") Stop to) {
	}

	record Stop(String city) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
	@JsonSubTypes({ @JsonSubTypes.Type(value = Cat.class, name = "cat"),
			@JsonSubTypes.Type(value = Dog.class, name = "dog") })
	interface Pet {

	}

	record Cat(int lives) implements Pet {
	}

	record Dog() implements Pet {
	}

	sealed interface Outcome {

	}

	@BertRecord
	record Ok(int value) implements Outcome {
	}

	@BertStruct("Shop.Failed")
	record Failed(String reason) implements Outcome {
	}

	interface One {

		record Item(int a) {
		}

	}

	interface Two {

		record Item(int b) {
		}

	}

	static class Bean {

		@Size(min = 1)
		private @Nullable String label;

		public void setLabel(String label) {
			this.label = label;
		}

		@Override
		public String toString() {
			return "Bean " + this.label;
		}

	}

	interface Growing<T> {

		Growing<List<T>> getNext();

	}

}
