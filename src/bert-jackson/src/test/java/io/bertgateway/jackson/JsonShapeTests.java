package io.bertgateway.jackson;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.Dialect;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Each shape that Jackson's annotations give comes back from BERT as it does from JSON.
 */
class JsonShapeTests {

	private static final JsonMapper JSON = new JsonMapper();

	private static final List<BertMapper> MAPPERS = Dialect.builtIn()
		.stream()
		.flatMap((dialect) -> Stream.of(BertMapper.builder().dialect(dialect).build(),
				BertMapper.builder().dialect(dialect).inheritFrom(JSON).build()))
		.toList();

	enum Coded {

		LOW, HIGH;

		@JsonValue
		int code() {
			return (this == LOW) ? 10 : 20;
		}

	}

	enum Labelled {

		DARK_RED;

		@JsonValue
		String label() {
			return "Dark Red";
		}

	}

	enum Created {

		NOT_STARTED;

		@JsonCreator
		static Created of(String name) {
			return valueOf(name);
		}

	}

	enum Renamed {

		@JsonProperty("On")
		ENABLED

	}

	@JsonFormat(shape = JsonFormat.Shape.NUMBER)
	enum Indexed {

		FIRST, SECOND

	}

	record Enums(Coded coded, Labelled labelled, Created created, Renamed renamed, Indexed indexed) {
	}

	record EnumKeys(Map<Coded, Integer> coded, Map<Created, Integer> created, Set<Coded> all) {
	}

	enum Kind {

		BIG_CAT

	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXISTING_PROPERTY, property = "petKind",
			visible = true)
	@JsonSubTypes({ @JsonSubTypes.Type(value = Dog.class, name = "Dog"),
			@JsonSubTypes.Type(value = Cat.class, name = "BIG_CAT") })
	interface Pet {

	}

	record Dog(String petKind, int barkCount) implements Pet {
	}

	record Cat(Kind petKind) implements Pet {
	}

	record Pets(List<Pet> all) {
	}

	@JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "Circle"))
	interface Shape {

	}

	record Circle(int outerRadius) implements Shape {
	}

	record Typed(@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "shapeType") Shape byProperty,
			@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT) Shape inObject,
			@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY) Shape inArray,
			@JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION) Shape deduced) {
	}

	record External(@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXTERNAL_PROPERTY,
			property = "shapeType") Shape theShape) {
	}

	record ExternalWithProperty(String shapeType, @JsonTypeInfo(use = JsonTypeInfo.Id.NAME,
			include = JsonTypeInfo.As.EXTERNAL_PROPERTY, property = "shapeType") Shape theShape) {
	}

	record AsText(@JsonSerialize(using = ToStringSerializer.class) Long bigId,
			@JsonSerialize(contentUsing = ToStringSerializer.class) List<Long> otherIds,
			@JsonSerialize(using = ToStringSerializer.class) double ratio,
			@JsonFormat(shape = JsonFormat.Shape.STRING) int count,
			@JsonFormat(shape = JsonFormat.Shape.NUMBER) boolean flag,
			@JsonFormat(pattern = "dd.MM.yyyy") LocalDate day) {
	}

	@JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "userId")
	public static class Member {

		public int userId = 7;

		public Member bestFriend = this;

	}

	@JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class, property = "refId")
	public static class Node {

		public Node nextNode = this;

	}

	public static class Parent {

		@JsonManagedReference
		public Child onlyChild = new Child();

		Parent() {
			this.onlyChild.ownParent = this;
		}

	}

	public static class Child {

		public int birthYear = 2000;

		@JsonBackReference
		public Parent ownParent;

	}

	public static class Open {

		@JsonAnyGetter
		@JsonAnySetter
		public Map<String, Object> others = new LinkedHashMap<>();

		Open with(String key, Object value) {
			this.others.put(key, value);
			return this;
		}

	}

	record Unwrapping(@JsonUnwrapped(prefix = "my") Circle inner,
			@JsonProperty("Exact-Name") @JsonAlias("old") String named) {
	}

	record Email(@JsonValue String address) {
	}

	@JsonFormat(shape = JsonFormat.Shape.ARRAY)
	@JsonPropertyOrder({ "lastName", "firstName" })
	record Row(String firstName, String lastName) {
	}

	@JsonNaming(PropertyNamingStrategies.KebabCaseStrategy.class)
	record Kebab(String firstName, Email email, Optional<Row> row) {
	}

	@JsonDeserialize(builder = Built.Builder.class)
	record Built(String firstName) {

		static final class Builder {

			private String firstName;

			Builder withFirstName(String firstName) {
				this.firstName = firstName;
				return this;
			}

			Built build() {
				return new Built(this.firstName);
			}

		}

	}

	static Stream<Object> shapes() {
		Circle circle = new Circle(2);
		return Stream.of(new Enums(Coded.HIGH, Labelled.DARK_RED, Created.NOT_STARTED, Renamed.ENABLED, Indexed.SECOND),
				new EnumKeys(Map.of(Coded.LOW, 1), Map.of(Created.NOT_STARTED, 2), Set.of(Coded.HIGH)),
				new Pets(List.of(new Dog("Dog", 3), new Cat(Kind.BIG_CAT))), new Typed(circle, circle, circle, circle),
				new External(circle), new ExternalWithProperty("Circle", circle),
				new AsText(1L << 60, List.of(1L, 2L), 1e-7, 4, true, LocalDate.of(2020, 2, 29)), new Member(),
				new Node(), new Parent(), new Open().with("someKey", 1), new Unwrapping(circle, "x"),
				new Kebab("Ada", new Email("a@example.com"), Optional.of(new Row("Ada", "Byron"))), new Built("Ada"));
	}

	@ParameterizedTest
	@MethodSource("shapes")
	void comesBackAsFromJson(Object value) {
		Object fromJson = JSON.readValue(JSON.writeValueAsBytes(value), value.getClass());
		assertThat(fromJson).usingRecursiveComparison().isEqualTo(value);
		for (BertMapper bert : MAPPERS) {
			assertThat(bert.readValue(bert.writeValueAsBytes(value), value.getClass())).usingRecursiveComparison()
				.isEqualTo(fromJson);
			assertThat(bert.termToValue(bert.valueToTerm(value), value.getClass())).usingRecursiveComparison()
				.isEqualTo(fromJson);
		}
	}

	@Test
	void aTypeIdIsFoundUnderItsDeclaredKeyToo() {
		assertThat(Bindings.read("#{petKind => 'Dog', bark_count => 1}", Pet.class)).isEqualTo(new Dog("Dog", 1));
	}

	@Test
	void aListThatIsTextIsHeldToTheStringLength() {
		BertMapper bert = BertMapper
			.builder(BertFactory.builder()
				.streamReadConstraints(StreamReadConstraints.builder().maxStringLength(3).build())
				.build())
			.build();
		assertThat(bert.termToValue(erl("[\"ab\",$c]"), String.class)).isEqualTo("abc");
		assertThatExceptionOfType(StreamConstraintsException.class)
			.isThrownBy(() -> bert.termToValue(erl("[\"ab\",\"cd\"]"), String.class));
	}

	static Stream<Arguments> constraints() {
		Supplier<StreamReadConstraints.Builder> limit = StreamReadConstraints::builder;
		return Stream.of(Arguments.of(limit.get().maxStringLength(3), "[<<\"abc\">>]", "[<<\"abcd\">>]"),
				Arguments.of(limit.get().maxStringLength(3), "{abc}", "{abcd}"),
				Arguments.of(limit.get().maxNameLength(3), "#{abc => 1}", "#{abcd => 1}"),
				Arguments.of(limit.get().maxNumberLength(3), "#{{1} => -999}", "#{{1} => 1000}"),
				Arguments.of(limit.get().maxNestingDepth(2), "[{1}]", "[{[1|2]}]"),
				Arguments.of(limit.get().maxTokenCount(4), "{1,2}", "{1,2,3}"));
	}

	@ParameterizedTest
	@MethodSource("constraints")
	void theFactorysReadConstraintsHold(StreamReadConstraints.Builder limit, String within, String beyond) {
		BertMapper bert = BertMapper.builder(BertFactory.builder().streamReadConstraints(limit.build()).build())
			.build();
		assertThat(bert.readValue(Bindings.bytesOf(within), Object.class))
			.isEqualTo(Bindings.read(within, Object.class));
		assertThatExceptionOfType(StreamConstraintsException.class)
			.isThrownBy(() -> bert.readValue(Bindings.bytesOf(beyond), Object.class));
		assertThatExceptionOfType(StreamConstraintsException.class)
			.isThrownBy(() -> bert.termToValue(erl(beyond), Object.class));
	}

}
