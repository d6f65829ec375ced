package io.bertgateway.jackson;

import java.beans.ConstructorProperties;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.OptBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.InjectableValues;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

import io.bertgateway.core.Dialect;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

/** What JSON input cannot set, BERT input cannot set, in any spelling. */
class UnsettablePropertyTests {

	interface User {

		String userName();

		Boolean superUser();

	}

	record Plain(String userName, Boolean superUser) implements User {
	}

	record Ignored(String userName, @JsonIgnore Boolean superUser) implements User {
	}

	record ReadOnly(String userName,
			@JsonProperty(access = JsonProperty.Access.READ_ONLY) Boolean superUser) implements User {
	}

	@JsonIgnoreProperties(value = "superUser", allowGetters = true)
	record ByName(String userName, Boolean superUser) implements User {
	}

	@JsonIncludeProperties("userName")
	record Included(String userName, Boolean superUser) implements User {
	}

	record Viewed(@JsonView(User.class) String userName, @JsonView(Plain.class) Boolean superUser) implements User {
	}

	record Injected(String userName,
			@JacksonInject(value = "admin", useInput = OptBoolean.FALSE) Boolean superUser) implements User {
	}

	public static class Bean implements User {

		private String userName;

		private Boolean superUser;

		public void setUserName(String userName) {
			this.userName = userName;
		}

		public Boolean getSuperUser() {
			return this.superUser;
		}

		@Override
		public String userName() {
			return this.userName;
		}

		@Override
		public Boolean superUser() {
			return this.superUser;
		}

	}

	public static class Constructed implements User {

		private final String userName;

		@JsonProperty(access = JsonProperty.Access.READ_ONLY)
		private final Boolean superUser;

		@ConstructorProperties({ "userName", "superUser" })
		Constructed(String userName, Boolean superUser) {
			this.userName = userName;
			this.superUser = superUser;
		}

		@Override
		public String userName() {
			return this.userName;
		}

		@Override
		public Boolean superUser() {
			return this.superUser;
		}

	}

	@JsonIgnoreProperties("superUser")
	interface Ignoring {

	}

	@JsonIgnoreProperties("SuperUser")
	interface IgnoringUpper {

	}

	@SuppressWarnings("serial")
	static Stream<Arguments> guards() {
		Supplier<JsonMapper.Builder> json = JsonMapper::builder;
		SimpleModule dropping = new SimpleModule("m").setDeserializerModifier(new ValueDeserializerModifier() {
			@Override
			public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier bean,
					BeanDeserializerBuilder builder) {
				builder.removeProperty(PropertyName.construct("superUser"));
				builder.addIgnorable("superUser");
				return builder;
			}
		});
		return Stream.of(Plain.class, Bean.class)
			.flatMap((type) -> Stream.of(argumentSet("a mix-in", json.get().addMixIn(type, Ignoring.class), type),
					argumentSet("by a name of JSON's strategy",
							json.get()
								.addMixIn(type, IgnoringUpper.class)
								.propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE),
							type),
					argumentSet("overridden ignorals", json.get()
						.withConfigOverride(type,
								(it) -> it.setIgnorals(JsonIgnoreProperties.Value.forIgnoredProperties("superUser"))),
							type),
					argumentSet("a modifier", json.get().addModule(dropping), type)));
	}

	private static void assertUnsettable(BertMapper bert, Class<? extends User> type) {
		for (String keys : List.of("user_name => ada, super_user => true", "userName => ada, superUser => true",
				"<<\"superUser\">> => true, <<\"user_name\">> => ada")) {
			for (User user : List.of(bert.termToValue(erl("#{" + keys + "}"), type),
					bert.readValue(Bindings.bytesOf("#{" + keys + "}"), type))) {
				assertThat(user.userName()).as(keys).isEqualTo("ada");
				assertThat(user.superUser()).as(keys).isNotEqualTo(true);
			}
		}
		assertThat(bert.readProperties(type, null)).extracting(BertProperty::wireName).containsExactly("user_name");
	}

	private static void assertUnsettableInBoth(JsonMapper json, Class<? extends User> type) {
		assertThat(json.readValue("{\"superUser\":true,\"SuperUser\":true}", type).superUser()).isNotEqualTo(true);
		assertUnsettable(BertMapper.builder().inheritFrom(json).build(), type);
	}

	@ParameterizedTest
	@MethodSource("guards")
	void aRuleOfTheJsonMapper(JsonMapper.Builder json, Class<? extends User> type) {
		assertUnsettableInBoth(json.build(), type);
	}

	@ParameterizedTest
	@ValueSource(classes = { Ignored.class, ReadOnly.class, ByName.class, Included.class, Constructed.class })
	void anAnnotation(Class<? extends User> type) {
		assertUnsettableInBoth(new JsonMapper(), type);
		assertUnsettable(new BertMapper(), type);
	}

	@Test
	void aDefaultViewAnInjectionAndAFeature() {
		assertUnsettableInBoth(JsonMapper.builder().defaultView(User.class).build(), Viewed.class);
		assertUnsettableInBoth(
				JsonMapper.builder().injectableValues(new InjectableValues.Std().addValue("admin", false)).build(),
				Injected.class);
		assertUnsettableInBoth(JsonMapper.builder().disable(MapperFeature.INFER_PROPERTY_MUTATORS).build(), Bean.class);
	}

	@ParameterizedTest
	@ValueSource(classes = { Plain.class, Bean.class })
	void withoutAGuardBothSpellingsSetIt(Class<? extends User> type) {
		BertMapper bert = BertMapper.builder().inheritFrom(new JsonMapper()).build();
		assertThat(bert.termToValue(erl("#{super_user => true}"), type).superUser()).isTrue();
		assertThat(bert.termToValue(erl("#{superUser => true}"), type).superUser()).isTrue();
	}

	@Test
	void aRefusalOfIgnoredPropertiesIsInherited() {
		BertMapper bert = BertMapper.builder()
			.inheritFrom(JsonMapper.builder().enable(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES).build())
			.build();
		assertThatExceptionOfType(DatabindException.class)
			.isThrownBy(() -> bert.termToValue(erl("#{super_user => true}"), ByName.class));
	}

	@Test
	void aBindersViewHoldsBothWays() {
		TermBinder<Viewed> binder = Bindings.MAPPER.binderFor(Viewed.class, User.class);
		assertThat(binder.fromTerm(erl("#{user_name => a, super_user => true, superUser => true}"), Dialect.ERLANG))
			.isEqualTo(new Viewed("a", null));
		assertThat(binder.toTerm(new Viewed("a", true), Dialect.ERLANG)).isEqualTo(erl("#{user_name => <<\"a\">>}"));
	}

}
