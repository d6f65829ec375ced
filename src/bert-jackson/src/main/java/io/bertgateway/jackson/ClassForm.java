package io.bertgateway.jackson;

import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.jackson.annotation.BertTuple;

/**
 * The term that one of our annotations asks for in place of a plain map.
 *
 * @param tuple whether it is a tuple, as opposed to a struct
 * @param tag the name of the record or the struct's module; none for a bare tuple
 */
record ClassForm(boolean tuple, @Nullable AtomTerm tag) {

	static final AtomTerm STRUCT_KEY = Term.atom("__struct__");

	static final ClassForm BARE_TUPLE = new ClassForm(true, null);

	private static final String ELIXIR_PREFIX = "Elixir.";

	static boolean isTuple(Annotated type) {
		return type.hasAnnotation(BertTuple.class) || type.hasAnnotation(BertRecord.class);
	}

	static @Nullable ClassForm of(AnnotatedClass type) {
		BertRecord erlangRecord = type.getAnnotation(BertRecord.class);
		BertStruct struct = type.getAnnotation(BertStruct.class);
		BertTuple tuple = type.getAnnotation(BertTuple.class);
		if (Stream.of(erlangRecord, struct, tuple).filter(Objects::nonNull).count() > 1) {
			throw new IllegalArgumentException(
					type.getName() + " may have only one of @BertTuple, @BertRecord and @BertStruct");
		}
		if (erlangRecord != null) {
			String name = erlangRecord.value();
			return new ClassForm(true,
					Term.atom(name.isEmpty() ? Names.snakeCase(type.getRawType().getSimpleName()) : name));
		}
		if (struct != null) {
			String module = struct.value();
			return new ClassForm(false, Term.atom(module.startsWith(ELIXIR_PREFIX) ? module : ELIXIR_PREFIX + module));
		}
		return (tuple != null) ? BARE_TUPLE : null;
	}

}
