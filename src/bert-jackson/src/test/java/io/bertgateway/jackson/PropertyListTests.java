package io.bertgateway.jackson;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertRecord;

import static io.bertgateway.jackson.Bindings.MAPPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class PropertyListTests {

	interface Brief {

	}

	record Address(String zipCode) {
	}

	record Customer(@JsonView(Brief.class) @JsonProperty(required = true) String fullName, @JsonIgnore String secret,
			@JsonProperty(access = JsonProperty.Access.READ_ONLY) @JsonSerialize(
					using = ToStringSerializer.class) Long customerId,
			@JsonProperty(access = JsonProperty.Access.WRITE_ONLY) String password,
			@JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> tags,
			@JsonUnwrapped(prefix = "home_") Address home) {
	}

	@BertRecord
	record Line(int quantity, @BertAtom String itemCode) {
	}

	@Test
	void writtenProperties() {
		assertThat(MAPPER.writtenProperties(Customer.class, null))
			.extracting(BertProperty::wireName, BertProperty::javaName, BertProperty::omissible, BertProperty::custom)
			.containsExactlyInAnyOrder(tuple("customer_id", "customerId", false, true),
					tuple("full_name", "fullName", false, false), tuple("home_zip_code", "zipCode", false, false),
					tuple("tags", "tags", true, false));
	}

	@Test
	void readProperties() {
		assertThat(MAPPER.readProperties(Customer.class, null))
			.extracting(BertProperty::wireName, BertProperty::required)
			.containsExactlyInAnyOrder(tuple("full_name", true), tuple("home_zip_code", false),
					tuple("password", false), tuple("tags", false));
	}

	@Test
	void aViewNarrowsBoth() {
		assertThat(MAPPER.writtenProperties(Customer.class, Brief.class)).extracting(BertProperty::wireName)
			.containsExactly("full_name");
		assertThat(MAPPER.readProperties(Customer.class, Brief.class)).extracting(BertProperty::wireName)
			.containsExactly("full_name");
	}

	@Test
	void aTuplesPropertiesAreInTheirPositions() {
		for (List<BertProperty> properties : List.of(MAPPER.writtenProperties(Line.class, null),
				MAPPER.readProperties(Line.class, null))) {
			assertThat(properties).extracting(BertProperty::javaName).containsExactly("quantity", "itemCode");
			assertThat(properties.get(0).type().getRawClass()).isEqualTo(int.class);
			assertThat(properties.get(1).member().hasAnnotation(BertAtom.class)).isTrue();
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { String.class, Map.class, List.class, Instant.class, LocalDate.class, DayOfWeek.class,
			Object.class, Term.class })
	void otherTypesHaveNone(Class<?> type) {
		assertThat(MAPPER.writtenProperties(type, null)).isEmpty();
		assertThat(MAPPER.readProperties(type, null)).isEmpty();
	}

}
