package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.FormatSchema;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.InjectableValues;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.DeserializationContexts;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerCache;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.util.TokenBuffer;

/** Makes the contexts in which a {@link BertMapper} reads values. */
final class BindingContexts extends DeserializationContexts {

	private static final long serialVersionUID = 1L;

	private final transient @Nullable BertMapper mapper;

	BindingContexts() {
		this.mapper = null;
	}

	private BindingContexts(BertMapper mapper, TokenStreamFactory streams, DeserializerFactory deserializers,
			DeserializerCache cache) {
		super(streams, deserializers, cache);
		this.mapper = mapper;
	}

	/** Returns how the mapper that is reading writes a type. */
	static @Nullable ValueSerializer<?> serializerOf(Class<?> type, DeserializationContext context) {
		BertMapper mapper = (context instanceof BindingContext ours) ? ours.mapper : null;
		return (mapper != null) ? mapper.newWriteContext(mapper.serializationConfig()).findValueSerializer(type) : null;
	}

	@Override
	protected DeserializationContexts forMapper(Object mapper, TokenStreamFactory streams,
			DeserializerFactory deserializers, DeserializerCache cache) {
		return new BindingContexts((BertMapper) mapper, streams, deserializers, cache);
	}

	@Override
	public DeserializationContextExt createContext(DeserializationConfig config, @Nullable FormatSchema schema,
			@Nullable InjectableValues injectables) {
		return new BindingContext(this, config, schema, injectables);
	}

	@SuppressWarnings("unchecked") // Jackson narrows the result of readTree.
	private static final class BindingContext extends DeserializationContextExt {

		private final @Nullable BertMapper mapper;

		BindingContext(BindingContexts shared, DeserializationConfig config, @Nullable FormatSchema schema,
				@Nullable InjectableValues injectables) {
			super(shared._streamFactory, shared._deserializerFactory, shared._cache, config, schema, injectables);
			this.mapper = shared.mapper;
		}

		@Override
		public TokenBuffer bufferForInputBuffering(JsonParser parser) {
			BertParser origin = BertParser.behind(getParser());
			return (origin != null) ? new TermBuffer(origin, parser, this) : super.bufferForInputBuffering(parser);
		}

		@Override
		public @Nullable Object readRootValue(JsonParser parser, JavaType type, ValueDeserializer<Object> deserializer,
				@Nullable Object existing) {
			try {
				Object value = super.readRootValue(parser, type, deserializer, existing);
				checkUnresolvedObjectId();
				return value;
			}
			catch (BertBindingException | InvalidDefinitionException | StreamConstraintsException
					| JacksonIOException ex) {
				throw ex;
			}
			catch (RuntimeException ex) {
				boolean malformed = ex instanceof StreamReadException && !(ex instanceof InputCoercionException);
				throw malformed ? ex : BertBindingException.from(ex);
			}
		}

	}

}
