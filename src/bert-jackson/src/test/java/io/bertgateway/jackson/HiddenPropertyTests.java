package io.bertgateway.jackson;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.cfg.MutableConfigOverride;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.PropertyFilter;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.ser.std.SimpleFilterProvider;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.annotation.BertTuple;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

/** What a JSON mapper hides, the mapper that inherits from it hides. */
class HiddenPropertyTests {

	private static final Account ACCOUNT = new Account("ada", "s3cret");

	record Account(String userName, String passwordHash) {
	}

	public static class AccountBean {

		private String userName = "ada";

		private String passwordHash = "s3cret";

		public String getUserName() {
			return this.userName;
		}

		public String getPasswordHash() {
			return this.passwordHash;
		}

	}

	interface Ignoring {

		@JsonIgnore
		String passwordHash();

		@JsonIgnore
		String getPasswordHash();

	}

	interface WriteOnly {

		@JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
		String passwordHash();

		@JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
		String getPasswordHash();

	}

	@JsonIgnoreProperties("passwordHash")
	interface IgnoringByName {

	}

	@JsonIgnoreProperties("PasswordHash")
	interface IgnoringByUpperName {

	}

	@JsonIncludeProperties("userName")
	interface IncludingByName {

	}

	@JsonFilter("secrets")
	interface Filtered {

	}

	interface Public {

	}

	interface Viewed {

		@JsonView(Public.class)
		String userName();

		@JsonView(Public.class)
		String getUserName();

	}

	static class HidesSecrets {

		@Override
		public boolean equals(Object other) {
			return "s3cret".equals(other);
		}

		@Override
		public int hashCode() {
			return 0;
		}

	}

	private static JsonMapper.Builder mixing(Class<?> mixIn) {
		return JsonMapper.builder().addMixIn(Account.class, mixIn).addMixIn(AccountBean.class, mixIn);
	}

	private static JsonMapper.Builder filtering(PropertyFilter filter) {
		return mixing(Filtered.class).filterProvider(new SimpleFilterProvider().addFilter("secrets", filter));
	}

	private static JsonMapper.Builder overriding(Consumer<MutableConfigOverride> change) {
		return JsonMapper.builder()
			.withConfigOverride(Account.class, change)
			.withConfigOverride(AccountBean.class, change);
	}

	@SuppressWarnings("serial")
	private static JsonMapper.Builder modifying(Consumer<List<BeanPropertyWriter>> change) {
		return JsonMapper.builder()
			.addModule(new SimpleModule("m").setSerializerModifier(new ValueSerializerModifier() {
				@Override
				public List<BeanPropertyWriter> changeProperties(SerializationConfig config,
						BeanDescription.Supplier bean, List<BeanPropertyWriter> properties) {
					change.accept(properties);
					return properties;
				}
			}));
	}

	private static BertMapper after(JsonMapper json) {
		return BertMapper.builder().dialect(Dialect.ERLANG).inheritFrom(json).build();
	}

	@SuppressWarnings("serial")
	static Stream<Arguments> waysToHide() {
		return Stream.of(argumentSet("@JsonIgnore", mixing(Ignoring.class)),
				argumentSet("WRITE_ONLY", mixing(WriteOnly.class)),
				argumentSet("@JsonIgnoreProperties", mixing(IgnoringByName.class)),
				argumentSet("by a name of JSON's strategy",
						mixing(IgnoringByUpperName.class)
							.propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE)),
				argumentSet("@JsonIncludeProperties", mixing(IncludingByName.class)),
				argumentSet("a module's mix-in",
						JsonMapper.builder()
							.addModule(new SimpleModule("m").setMixInAnnotation(Account.class, Ignoring.class)
								.setMixInAnnotation(AccountBean.class, Ignoring.class))),
				argumentSet("a filter that excludes",
						filtering(SimpleBeanPropertyFilter.serializeAllExcept("passwordHash"))),
				argumentSet("a filter that includes",
						filtering(SimpleBeanPropertyFilter.filterOutAllExcept("userName"))),
				argumentSet("a filter in kebab case",
						filtering(SimpleBeanPropertyFilter.serializeAllExcept("password-hash"))
							.propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)),
				argumentSet("a default view", mixing(Viewed.class).defaultView(Public.class)),
				argumentSet("overridden ignorals", overriding(
						(type) -> type.setIgnorals(JsonIgnoreProperties.Value.forIgnoredProperties("passwordHash")))),
				argumentSet("a custom inclusion", JsonMapper.builder()
					.changeDefaultPropertyInclusion((inclusion) -> inclusion.withValueFilter(HidesSecrets.class))),
				argumentSet("a modifier",
						modifying((all) -> all.removeIf((one) -> one.getName().equals("passwordHash")))),
				argumentSet("an introspector",
						JsonMapper.builder().annotationIntrospector(new JacksonAnnotationIntrospector() {
							@Override
							public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
								return member.getName().endsWith("Hash");
							}
						})));
	}

	@ParameterizedTest
	@MethodSource("waysToHide")
	void whatJsonDoesNotWriteIsNotWritten(JsonMapper.Builder rules) {
		JsonMapper json = rules.build();
		BertMapper bert = after(json);
		for (Object account : List.of(ACCOUNT, new AccountBean())) {
			assertThat(json.writeValueAsString(account)).contains("ada").doesNotContain("s3cret");
			Bindings.assertWrites(bert, List.of(account), "[#{user_name => <<\"ada\">>}]");
			Bindings.assertWrites(bert.rebuild().build(), account, "#{user_name => <<\"ada\">>}");
		}
	}

	@Test
	void visibilityIsInherited() {
		BertMapper bert = after(JsonMapper.builder()
			.changeDefaultVisibility((members) -> members.withGetterVisibility(Visibility.NONE))
			.build());
		Bindings.assertWrites(bert, new AccountBean(), "#{}");
		JsonAutoDetect.Value noGetters = JsonAutoDetect.Value.construct(PropertyAccessor.GETTER, Visibility.NONE);
		Bindings.assertWrites(after(overriding((type) -> type.setVisibility(noGetters)).build()), new AccountBean(),
				"#{}");
	}

	record Holder(String name, Account account) {
	}

	@Test
	void anIgnoredTypeIsInherited() {
		Bindings.assertWrites(after(overriding((type) -> type.setIsIgnoredType(true)).build()),
				new Holder("a", ACCOUNT), "#{name => <<\"a\">>}");
	}

	record Partly(@JsonIgnoreProperties("passwordHash") List<Account> accounts) {
	}

	@Test
	void aPropertyHidesPartsOfItsValue() {
		Bindings.assertWrites(new Partly(List.of(ACCOUNT)), "#{accounts => [#{user_name => <<\"ada\">>}]}");
		assertThat(
				Bindings.read("#{accounts => [#{user_name => a, password_hash => b, passwordHash => c}]}", Partly.class)
					.accounts())
			.containsExactly(new Account("a", null));
	}

	private static final class Mask extends ValueSerializer<Object> {

		@Override
		public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
			generator.writeString("***");
		}

	}

	@Test
	void whatJsonMasksIsMasked() {
		JsonMapper.Builder byModifier = modifying((all) -> all.stream()
			.filter((one) -> one.getName().equals("passwordHash"))
			.forEach((one) -> one.assignSerializer(new Mask())));
		JsonMapper.Builder byFilter = filtering(new SimpleBeanPropertyFilter() {
			@Override
			public void serializeAsProperty(Object bean, JsonGenerator generator, SerializationContext context,
					PropertyWriter writer) throws Exception {
				if (writer.getName().equals("passwordHash")) {
					generator.writeStringProperty(writer.getName(), "***");
				}
				else {
					writer.serializeAsProperty(bean, generator, context);
				}
			}
		});
		for (JsonMapper.Builder json : List.of(byModifier, byFilter)) {
			Bindings.assertWrites(after(json.build()), ACCOUNT,
					"#{password_hash => <<\"***\">>, user_name => <<\"ada\">>}");
		}
		Bindings.assertWrites(after(
				JsonMapper.builder().addModule(new SimpleModule("m").addSerializer(Account.class, new Mask())).build()),
				ACCOUNT, "<<\"***\">>");
	}

	@Test
	void aFilterOfOneCallGoesByEitherName() {
		BertMapper bert = after(mixing(Filtered.class).build());
		for (String name : List.of("passwordHash", "password_hash")) {
			byte[] bytes = bert
				.writer(new SimpleFilterProvider().addFilter("secrets",
						SimpleBeanPropertyFilter.serializeAllExcept(name)))
				.writeValueAsBytes(ACCOUNT);
			assertThat(BertReader.create().read(bytes)).isEqualTo(erl("#{user_name => <<\"ada\">>}"));
		}
	}

	@BertTuple
	@JsonFilter("secrets")
	record Pair(String userName, String passwordHash) {
	}

	@Test
	void aFilteredTupleIsRefused() {
		BertMapper bert = after(filtering(SimpleBeanPropertyFilter.serializeAllExcept("passwordHash")).build());
		assertThatExceptionOfType(InvalidDefinitionException.class)
			.isThrownBy(() -> bert.valueToTerm(new Pair("ada", "s3cret")))
			.withMessageContainingAll("@JsonFilter", "Pair");
	}

	record Spelled(long userId, LocalDate bornOn, DayOfWeek restDay, String nickName) {
	}

	@Test
	void spellingIsNotInherited() {
		BertMapper bert = after(JsonMapper.builder()
			.propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
			.changeDefaultPropertyInclusion((inclusion) -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
			.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
			.enable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
			.addModule(new SimpleModule("m").addSerializer(long.class, ToStringSerializer.instance))
			.build());
		Spelled value = new Spelled(7, LocalDate.of(2020, 2, 29), DayOfWeek.MONDAY, null);
		String fields = "born_on => <<\"2020-02-29\">>, nick_name => nil, rest_day => monday, user_id => 7";
		Bindings.assertWrites(bert, value, "#{" + fields + "}");
		assertThat(bert.termToValue(erl("#{other => 1, " + fields + "}"), Spelled.class)).isEqualTo(value);
	}

}
