package io.bertgateway.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanAsArrayBuilderDeserializer;
import tools.jackson.databind.deser.bean.BeanAsArrayDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Term;

/** Lets a bean or a map be read from a proplist or a native record too. */
final class ObjectDeserializer extends TermAwareDeserializer {

	/** Whether Jackson reads the type from something other than a map as well. */
	private final boolean otherForms;

	private final @Nullable AtomTerm struct;

	ObjectDeserializer(ValueDeserializer<?> standard, @Nullable AtomTerm struct) {
		super(standard);
		this.struct = struct;
		this.otherForms = standard instanceof BeanAsArrayDeserializer
				|| standard instanceof BeanAsArrayBuilderDeserializer
				|| (standard instanceof ValueInstantiator.Gettable gettable
						&& hasOtherCreator(gettable.getValueInstantiator()));
	}

	private static boolean hasOtherCreator(@Nullable ValueInstantiator creators) {
		return creators != null && (creators.canCreateUsingDelegate() || creators.canCreateUsingArrayDelegate()
				|| creators.canCreateFromString() || creators.canCreateFromInt() || creators.canCreateFromLong()
				|| creators.canCreateFromBigInteger() || creators.canCreateFromDouble()
				|| creators.canCreateFromBigDecimal() || creators.canCreateFromBoolean());
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new ObjectDeserializer(standard, this.struct);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		prepare(source, context);
		return this._delegatee.deserialize(parser, context);
	}

	@Override
	public @Nullable Object deserialize(JsonParser parser, DeserializationContext context, Object existing) {
		BertParser source = BertParser.behind(parser);
		if (source != null) {
			prepare(source, context);
		}
		return super.deserialize(parser, context, existing);
	}

	@Override
	public @Nullable Object deserializeWithType(JsonParser parser, DeserializationContext context,
			TypeDeserializer types) {
		BertParser source = BertParser.behind(parser);
		if (source != null && types.getTypeInclusion() != JsonTypeInfo.As.WRAPPER_ARRAY
				&& types.getTypeInclusion() != JsonTypeInfo.As.EXTERNAL_PROPERTY) {
			source.presentAsObject();
		}
		return super.deserializeWithType(parser, context, types);
	}

	private void prepare(BertParser source, DeserializationContext context) {
		JsonToken token = source.currentToken();
		if (token == JsonToken.START_OBJECT) {
			if (this.struct != null) {
				requireModule(this.struct, source.peekTerm());
			}
		}
		else if (this.otherForms && (source.nativeFields() == null || !hasProperties())) {
			presentCharListAsText(source);
		}
		else if (token != JsonToken.PROPERTY_NAME && token != JsonToken.END_OBJECT && !source.presentAsObject()
				&& getObjectIdReader(context) == null) {
			throw BertBindingException.expected("a map", source.peekTerm());
		}
	}

	private boolean hasProperties() {
		return this._delegatee instanceof BeanDeserializer bean
				&& !bean.getValueInstantiator().canCreateUsingDelegate();
	}

	private void presentCharListAsText(BertParser source) {
		if (source.hasToken(JsonToken.START_ARRAY) && this._delegatee instanceof BeanDeserializer bean
				&& bean.getValueInstantiator().canCreateFromString()) {
			String text = Texts.of(source.peekTerm());
			if (text != null) {
				source.presentAsText(text);
			}
		}
	}

	private static void requireModule(AtomTerm module, Term map) {
		Term found = ComplexTypes.toMap(map).get(ClassForm.STRUCT_KEY);
		if (found != null && !found.equals(module)) {
			throw BertBindingException.expected("a struct of " + module, map);
		}
	}

}
