package io.bertgateway.jackson;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JacksonStdImpl;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.std.StdScalarSerializer;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertCharList;

/** Writes a string as a binary, or as what the annotation of its property asks for. */
@JacksonStdImpl // This keeps Jackson's own loops for lists and arrays of strings in use.
class TextSerializer extends StdScalarSerializer<String> {

	static final TextSerializer BINARY = new TextSerializer();

	private static final TextSerializer ATOM = new AsTerm(Term::atom);

	private static final TextSerializer CHAR_LIST = new AsTerm(Term::charList);

	private TextSerializer() {
		super(String.class);
	}

	@Override
	public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
		if (property != null && property.getAnnotation(BertAtom.class) != null) {
			return ATOM;
		}
		return (property != null && property.getAnnotation(BertCharList.class) != null) ? CHAR_LIST : BINARY;
	}

	@Override
	public void serialize(String value, JsonGenerator generator, SerializationContext context) {
		generator.writeString(value);
	}

	@Override
	public void serializeWithType(String value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		serialize(value, generator, context);
	}

	@Override
	public boolean isEmpty(SerializationContext context, String value) {
		return value.isEmpty();
	}

	private static final class AsTerm extends TextSerializer {

		private final Function<String, Term> toTerm;

		AsTerm(Function<String, Term> toTerm) {
			this.toTerm = toTerm;
		}

		@Override
		public void serialize(String value, JsonGenerator generator, SerializationContext context) {
			BertGenerator target = BertGenerator.behind(generator);
			if (target != null) {
				target.writeTerm(this.toTerm.apply(value));
			}
			else {
				generator.writeString(value);
			}
		}

	}

}
