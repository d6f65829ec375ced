package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** Checks the name and size of a tuple or record, and hands Jackson its fields. */
final class TupleDeserializer extends TermAwareDeserializer {

	private final @Nullable AtomTerm name;

	private final int fields;

	TupleDeserializer(ValueDeserializer<?> standard, @Nullable AtomTerm name, int fields) {
		super(standard);
		this.name = name;
		this.fields = fields;
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new TupleDeserializer(standard, this.name, this.fields);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		Term term = source.peekTerm();
		if (term instanceof RecordTerm nativeRecord && (this.name == null || this.name.equals(nativeRecord.name()))
				&& this._delegatee instanceof BeanDeserializerBase bean) {
			source.presentAsArray(inPositions(nativeRecord.fields(), bean));
			return bean.deserialize(parser, context);
		}
		int first = (this.name != null) ? 1 : 0;
		if (!(term instanceof TupleTerm tuple) || tuple.size() != first + this.fields
				|| (this.name != null && !this.name.equals(tuple.get(0)))) {
			throw BertBindingException.expected((this.name != null)
					? "a record " + this.name + " of " + this.fields + " fields" : "a tuple of size " + this.fields,
					term);
		}
		source.presentAsArray(tuple.elements().subList(first, tuple.size()));
		return this._delegatee.deserialize(parser, context);
	}

	private static List<Term> inPositions(MapTerm fields, BeanDeserializerBase bean) {
		List<Term> elements = new ArrayList<>();
		bean.properties()
			.forEachRemaining((property) -> elements
				.add(Objects.requireNonNullElse(fields.get(NameAtoms.of(property.getName())), AtomTerm.NIL)));
		return elements;
	}

}
