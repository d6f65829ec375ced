package io.bertgateway.jackson;

import java.io.ByteArrayInputStream;

import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JavaType;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.testing.Erlang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Binds through terms and through bytes, which must agree. */
final class Bindings {

	static final BertMapper MAPPER = BertMapper.builder().dialect(Dialect.ERLANG).build();

	private Bindings() {
	}

	static byte[] bytesOf(String term) {
		return BertWriter.of(Dialect.ERLANG).write(Erlang.erl(term));
	}

	static <T> T read(String term, Class<T> type) {
		return read(MAPPER, term, MAPPER.constructType(type));
	}

	static <T> T read(String term, TypeReference<T> type) {
		return read(MAPPER, term, MAPPER.constructType(type));
	}

	@SuppressWarnings("TypeParameterUnusedInFormals")
	static <T> T read(BertMapper mapper, String term, JavaType type) {
		T fromTerm = mapper.termToValue(Erlang.erl(term), type);
		T fromBytes = mapper.readValue(bytesOf(term), type);
		T fromStream = mapper.readValue(new ByteArrayInputStream(bytesOf(term)), type);
		assertThat(mapper.valueToTerm(fromBytes)).isEqualTo(mapper.valueToTerm(fromTerm))
			.isEqualTo(mapper.valueToTerm(fromStream));
		return fromBytes;
	}

	static void assertWrites(Object value, String term) {
		assertWrites(MAPPER, value, term);
	}

	static void assertWrites(BertMapper mapper, Object value, String term) {
		assertThat(BertReader.create().read(mapper.writeValueAsBytes(value))).isEqualTo(Erlang.erl(term));
		assertThat(BertWriter.of(mapper.dialect()).write(mapper.valueToTerm(value)))
			.isEqualTo(mapper.writeValueAsBytes(value));
	}

	static void assertBinds(Object value, String term) {
		assertWrites(value, term);
		assertThat(read(term, value.getClass())).isEqualTo(value);
	}

	static <T> void assertBinds(T value, TypeReference<T> type, String term) {
		assertWrites(value, term);
		assertThat(read(term, type)).isEqualTo(value);
	}

	static void assertRefuses(String term, TypeReference<?> type, String message) {
		assertRefuses(term, type.getType(), message);
	}

	static void assertRefuses(String term, java.lang.reflect.Type type, String message) {
		JavaType target = MAPPER.constructType(type);
		assertThatExceptionOfType(BertBindingException.class)
			.isThrownBy(() -> MAPPER.termToValue(Erlang.erl(term), target))
			.withMessageStartingWith(message);
		assertThatExceptionOfType(BertBindingException.class).isThrownBy(() -> MAPPER.readValue(bytesOf(term), target))
			.withMessageStartingWith(message);
	}

}
