package io.bertgateway.jackson;

import java.time.DayOfWeek;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.DeserializationProblemHandler;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertCharList;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.jackson.annotation.BertTuple;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.jackson.Bindings.MAPPER;
import static io.bertgateway.jackson.Bindings.assertBinds;
import static io.bertgateway.jackson.Bindings.assertRefuses;
import static io.bertgateway.jackson.Bindings.assertWrites;
import static io.bertgateway.jackson.Bindings.read;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ClassBindingTests {

	record Account(String firstName, @JsonProperty("PIN") @JsonAlias("code") Integer pinCode,
			@JsonIgnore String secret) {
	}

	@Test
	void namesAreSnakeCaseAndCamelCaseIsRead() {
		assertBinds(new Account("a", 1, null), "#{first_name => <<\"a\">>, 'PIN' => 1}");
		assertThat(read("#{firstName => a, code => 1, secret => s}", Account.class))
			.isEqualTo(new Account("a", 1, null));
	}

	@JsonIgnoreProperties("passwordHash")
	static class Bean {

		public String passwordHash = "kept";

		private int loginCount;

		private final Map<String, Object> rest = new TreeMap<>();

		public int getLoginCount() {
			return this.loginCount;
		}

		public void setLoginCount(int loginCount) {
			this.loginCount = loginCount;
		}

		@JsonAnyGetter
		Map<String, Object> rest() {
			return this.rest;
		}

		@JsonAnySetter
		void put(String key, Object value) {
			this.rest.put(key, value);
		}

	}

	@Test
	void beansHideWhatJsonHides() {
		Bean bean = read("#{loginCount => 2, password_hash => a, passwordHash => b, more => {1}}", Bean.class);
		assertThat(bean.passwordHash).isEqualTo("kept");
		assertWrites(bean, "#{login_count => 2, <<\"more\">> => {1}}");
		MAPPER.readerForUpdating(bean).readValue(Bindings.bytesOf("[{login_count, 3}]"));
		assertThat(bean.getLoginCount()).isEqualTo(3);
	}

	@JsonIncludeProperties("shownPart")
	record Partial(int shownPart, int hiddenPart) {
	}

	@Test
	void includedPropertiesGoByTheirJavaNames() {
		assertWrites(new Partial(1, 2), "#{shown_part => 1}");
	}

	@BertTuple
	record Pair<A, B>(B second, A first) {
		public int getDerived() {
			return 1;
		}
	}

	@BertRecord
	record ShopItem(@BertAtom String sku, @BertCharList List<String> notes, Integer count) {
	}

	@BertStruct("Shop.Order")
	record Order(ShopItem item) {
	}

	@Test
	void tuplesRecordsAndStructs() {
		assertBinds(new Pair<>("b", 1), new TypeReference<Pair<Integer, String>>() {
		}, "{<<\"b\">>, 1}");
		assertBinds(new Order(new ShopItem("a", List.of("bc"), null)),
				"#{'__struct__' => 'Elixir.Shop.Order', item => {shop_item, a, [\"bc\"], nil}}");
		assertRefuses("{other, a, [], 1}", ShopItem.class, "expected a record shop_item of 3 fields");
		assertRefuses("[1,2]", Pair.class, "expected a tuple of size 2");
		assertRefuses("#{'__struct__' => 'Elixir.Cart'}", Order.class, "expected a struct of 'Elixir.Shop.Order'");
		assertThat(read("#{}", Order.class).item()).isNull();
	}

	@BertTuple
	@BertRecord
	record Confused(int a) {
	}

	@Test
	void aClassHasOneForm() {
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> MAPPER.valueToTerm(new Confused(1)))
			.withMessageContaining("only one of");
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
	@JsonSubTypes({ @JsonSubTypes.Type(value = Circle.class, name = "circle"),
			@JsonSubTypes.Type(value = Dot.class, name = "dot") })
	interface Shape {

	}

	record Circle(Pair<Integer, Integer> centre, String label, Map<Long, Term> marks) implements Shape {
	}

	@BertStruct("Dot")
	record Dot(int size) implements Shape {
	}

	@Test
	void aLateTypeIdLosesNothing() {
		Circle circle = new Circle(new Pair<>(1, 2), "ab", Map.of(1L, atom("nil")));
		assertBinds(circle, "#{type => <<\"circle\">>, centre => {1,2}, label => <<\"ab\">>, marks => #{1 => nil}}");
		assertThat(read("#{centre => {1,2}, label => \"ab\", marks => #{1 => nil}, type => circle}", Shape.class))
			.isEqualTo(circle);
		assertThat(read("[{label, \"ab\"}, {type, circle}, {centre, {1,2}}, {marks, [{1,nil}]}]", Shape.class))
			.isEqualTo(circle);
		assertBinds(new Dot(1), "#{'__struct__' => 'Elixir.Dot', type => <<\"dot\">>, size => 1}");
		assertRefuses("#{type => square}", Shape.class, "cannot bind the value: Could not resolve type id 'square'");
	}

	record Typed(@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY) @JsonSubTypes( {
			@JsonSubTypes.Type(value = Instant.class, name = "time"),
			@JsonSubTypes.Type(value = DayOfWeek.class, name = "day"),
			@JsonSubTypes.Type(value = ShopItem.class, name = "item") }) List<Object> values){
	}

	@Test
	void typeIdsWrapOurForms() {
		assertBinds(new Typed(List.of(Instant.EPOCH, DayOfWeek.MONDAY, new ShopItem("a", List.of(), 1), "b", 1)),
				"#{values => [[<<\"time\">>, {bert,time,0,0,0}], [<<\"day\">>, monday], [<<\"item\">>, {shop_item,a,[],1}], <<\"b\">>, 1]}");
	}

	record Name(String givenName) {
	}

	record Card(int id, @JsonUnwrapped Name name) {
	}

	@Test
	void unwrapped() {
		assertWrites(new Card(1, new Name("a")), "#{id => 1, given_name => <<\"a\">>}");
		assertThat(read("#{id => 1, given_name => \"a\"}", Card.class)).isEqualTo(new Card(1, new Name("a")));
	}

	record Sku(@JsonValue String code) {
		@JsonCreator(mode = JsonCreator.Mode.DELEGATING)
		Sku {
			if (code.isEmpty()) {
				throw new IllegalArgumentException("a code is\nnever empty");
			}
		}
	}

	@Test
	void creators() {
		assertBinds(new Sku("a"), "<<\"a\">>");
		assertThat(read("\"a\"", Sku.class)).isEqualTo(new Sku("a"));
		assertRefuses("<<>>", Sku.class, "cannot create Sku: a code is never empty");
	}

	record Money(long cents) {
	}

	@Test
	void customSerializersWriteAndReadTerms() {
		SimpleModule module = new SimpleModule().addSerializer(Money.class, new ValueSerializer<Money>() {
			@Override
			public void serialize(Money value, JsonGenerator generator, SerializationContext context) {
				generator.writePOJO(tuple(atom("eur"), integer(value.cents())));
			}
		}).addDeserializer(Money.class, new ValueDeserializer<Money>() {
			@Override
			public Money deserialize(JsonParser parser, DeserializationContext context) {
				return new Money(context.readValue(parser, TupleTerm.class).get(1).asInteger().longValue());
			}
		}).addSerializer(Long.class, ToStringSerializer.instance);
		BertMapper mapper = MAPPER.rebuild().addModule(module).build();
		assertWrites(mapper, List.of(new Money(5)), "[{eur,5}]");
		assertWrites(mapper, 5L, "<<\"5\">>");
		assertThat(Bindings.<Money[]>read(mapper, "[{eur,5},{eur,6}]", mapper.constructType(Money[].class)))
			.containsExactly(new Money(5), new Money(6));
	}

	record Node(Node next, int value) {
	}

	@Test
	void aLongPathIsShortened() {
		assertRefuses("#{next => ".repeat(20) + "x" + "}".repeat(20), Node.class,
				"expected a map at next.next.next.next...next.next.next.next, found x");
	}

	@Test
	void voidIsOk() {
		TermBinder<Void> binder = MAPPER.binderFor(void.class);
		assertThat(binder.toTerm(null, Dialect.BERT)).isEqualTo(atom("ok"));
		assertThat(binder.fromTerm(erl("anything"), Dialect.BERT)).isNull();
	}

	record Labelled(String firstName, Optional<Integer> rank, @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> tags,
			Name name) {
	}

	@ParameterizedTest
	@ValueSource(strings = { "#{}", "#{rank => 1, other => [1], firstName => a, tags => nil}",
			"#{first_name => a, rank => nil, tags => [b], name => #{given_name => c}}" })
	void recordsAreReadAsJacksonWouldReadThem(String term) {
		// A problem handler, even one that does nothing, needs Jackson's own way.
		BertMapper plain = MAPPER.rebuild().addHandler(new DeserializationProblemHandler() {
		}).build();
		assertThat(read(term, Labelled.class)).isEqualTo(plain.termToValue(erl(term), Labelled.class));
	}

	record Prefixed(@JsonUnwrapped(prefix = "own_") Name name, @JsonIgnoreProperties("givenName") Name hidden,
			@JsonProperty(access = JsonProperty.Access.READ_ONLY) String role) {
	}

	record Guarded(String name, @JsonProperty(access = JsonProperty.Access.READ_ONLY) String role) {
	}

	@Test
	void recordsKeepWhatLimitsTheirProperties() {
		assertThat(read("#{own_given_name => a, hidden => #{given_name => b}, role => admin}", Prefixed.class))
			.isEqualTo(new Prefixed(new Name("a"), new Name(null), null));
		assertThat(read("#{name => a, role => admin}", Guarded.class)).isEqualTo(new Guarded("a", null));
		BertMapper strict = MAPPER.rebuild().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();
		assertThat(strict.termToValue(erl("#{'__struct__' => 'Elixir.Name', given_name => a}"), Name.class))
			.isEqualTo(new Name("a"));
		assertThatExceptionOfType(BertBindingException.class)
			.isThrownBy(() -> strict.termToValue(erl("#{other => 1}"), Name.class))
			.withMessageContaining("other");
	}

}
