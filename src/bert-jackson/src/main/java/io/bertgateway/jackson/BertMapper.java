package io.bertgateway.jackson;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.UnaryOperator;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.Version;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.cfg.MapperBuilderState;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.SerializationContextExt;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;

/**
 * Jackson's {@link ObjectMapper} for BERT: reads and writes Java values as bytes in
 * Erlang's term format, and converts them to and from a {@link Term}. It reads the forms
 * of every dialect and writes those of one. A mapper is immutable and thread-safe.
 *
 * <p>
 * Its defaults differ from Jackson's where Erlang does: properties are snake-case atoms,
 * enum constants are lower-case atoms, and no scalar is coerced into another.
 */
public final class BertMapper extends ObjectMapper {

	private static final long serialVersionUID = 1L;

	private final transient DeserializerFactory deserializers;

	/** Creates a mapper with the default limits that writes {@link Dialect#BERT}. */
	public BertMapper() {
		this(builder());
	}

	private BertMapper(Builder builder) {
		super(builder);
		this.deserializers = builder.deserializerFactory();
	}

	/** Returns a builder that starts from the defaults. */
	public static Builder builder() {
		return builder(new BertFactory());
	}

	/** Returns a builder for a mapper on the given factory. */
	public static Builder builder(BertFactory factory) {
		return new Builder(factory);
	}

	@Override
	@SuppressWarnings("unchecked")
	public Builder rebuild() {
		return new Builder(this._savedBuilderState);
	}

	@Override
	public BertFactory tokenStreamFactory() {
		return (BertFactory) this._streamFactory;
	}

	@Override
	public Version version() {
		return BertFactory.VERSION;
	}

	/** Returns the dialect that this mapper writes. */
	public Dialect dialect() {
		return tokenStreamFactory().dialect();
	}

	/** Returns the limits on what this mapper reads and writes. */
	public Limits limits() {
		return tokenStreamFactory().limits();
	}

	/** Returns the term for a value, to be written in this mapper's dialect. */
	public Term valueToTerm(@Nullable Object value) {
		return binderFor(Object.class).toTerm(value, dialect());
	}

	/**
	 * Reads a value from a term.
	 * @throws BertBindingException if the term does not fit the type
	 */
	public <T> @Nullable T termToValue(Term term, Class<T> type) {
		return termToValue(term, constructType(type));
	}

	/**
	 * Reads a value of a generic type from a term.
	 * @throws BertBindingException if the term does not fit the type
	 */
	public <T> @Nullable T termToValue(Term term, TypeReference<T> type) {
		return termToValue(term, constructType(type));
	}

	/**
	 * Reads a value of a type known only at run time from a term.
	 * @throws BertBindingException if the term does not fit the type
	 */
	@SuppressWarnings("TypeParameterUnusedInFormals") // As Jackson's own methods do.
	public <T> @Nullable T termToValue(Term term, JavaType type) {
		return this.<T>binderFor(type).fromTerm(term, dialect());
	}

	/** Returns a binder for one type, in any dialect. {@code void} is the atom ok. */
	public <T> TermBinder<T> binderFor(Type type) {
		return binderFor(type, null);
	}

	/**
	 * Returns a binder that reads and writes only the properties of a {@code @JsonView}.
	 * @param view the view, or null for the mapper's default
	 */
	public <T> TermBinder<T> binderFor(Type type, @Nullable Class<?> view) {
		return new MapperTermBinder<>(this, constructType(type), readConfig(view), writeConfig(view));
	}

	/**
	 * Returns the properties that are written for a record or bean, in their order, and
	 * none for any other type.
	 * @param view the {@code @JsonView}, or null for the mapper's default
	 * @throws JacksonException if the type cannot be written
	 */
	public List<BertProperty> writtenProperties(Type type, @Nullable Class<?> view) {
		return PropertyLists.written(constructType(type), newWriteContext(writeConfig(view)));
	}

	/**
	 * Returns the properties of a record or bean that input can set, in their order, and
	 * none for any other type.
	 * @param view the {@code @JsonView}, or null for the mapper's default
	 * @throws JacksonException if the type cannot be read
	 */
	public List<BertProperty> readProperties(Type type, @Nullable Class<?> view) {
		return PropertyLists.read(constructType(type), this.deserializers, newReadContext(readConfig(view)));
	}

	private DeserializationConfig readConfig(@Nullable Class<?> view) {
		return (view != null) ? deserializationConfig().withView(view) : deserializationConfig();
	}

	private SerializationConfig writeConfig(@Nullable Class<?> view) {
		return (view != null) ? serializationConfig().withView(view) : serializationConfig();
	}

	DeserializationContextExt newReadContext(DeserializationConfig config) {
		return this._deserializationContexts.createContext(config, null, this._injectableValues);
	}

	SerializationContextExt newWriteContext(SerializationConfig config) {
		return _serializationContext(config);
	}

	/** Builds a {@link BertMapper}. All of Jackson's settings apply. */
	public static final class Builder extends MapperBuilder<BertMapper, Builder> {

		private Builder(BertFactory factory) {
			super(factory);
			serializationContexts(new WritingContexts(null));
			deserializationContexts(new BindingContexts());
			propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
			enumNamingStrategy((config, type, name) -> name.toLowerCase(Locale.ROOT));
			// Properties in the order of their names are in the order of an Erlang map.
			disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST, MapperFeature.ALLOW_COERCION_OF_SCALARS);
			disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);
			disable(EnumFeature.READ_ENUMS_USING_TO_STRING, EnumFeature.WRITE_ENUMS_USING_TO_STRING);
			enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS);
			enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID);
			withConfigOverride(UUID.class,
					(uuid) -> uuid.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING)));
			addModule(new BindingRules());
		}

		private Builder(MapperBuilderState state) {
			super(state);
		}

		/** Sets the dialect to write. The default is {@link Dialect#BERT}. */
		public Builder dialect(Dialect dialect) {
			return changeFactory((factory) -> factory.dialect(dialect));
		}

		/** Sets the limits on what is read and written. */
		public Builder limits(Limits limits) {
			return changeFactory((factory) -> factory.limits(limits));
		}

		/** Sets zlib's level for what is written, from 0 (none, the default) to 9. */
		public Builder compression(int level) {
			return changeFactory((factory) -> factory.compression(level));
		}

		/**
		 * Hides what a JSON mapper hides, and keeps input from setting what that does. It
		 * takes over the mapper's mix-ins, visibility, filters, views, introspectors and
		 * modules, but not how it spells names, numbers, times, enums and nulls. Modules
		 * that this builder already has keep their say in those. Call it before other
		 * settings, which then take precedence.
		 */
		public Builder inheritFrom(JsonMapper json) {
			new JsonRules(json).copyTo(this);
			return this;
		}

		// Only now are the introspectors and mix-ins of all modules known.
		@Override
		public MapperBuilderState saveStateApplyModules() {
			MapperBuilderState state = super.saveStateApplyModules();
			List<JacksonModule> modules = new ArrayList<>();
			withModules(modules::add);
			SerializationConfig json = null;
			for (JacksonModule module : modules) {
				if (module instanceof JsonRules rules) {
					json = rules.config();
					mixInHandler(rules.behind(mixInHandler()));
				}
			}
			annotationIntrospector(new BertAnnotationIntrospector(annotationIntrospector(), json));
			return state;
		}

		private Builder changeFactory(UnaryOperator<BertFactory.Builder> change) {
			this._streamFactory = change.apply(((BertFactory) this._streamFactory).rebuild()).build();
			this._savedState = null;
			return this;
		}

		@Override
		public BertMapper build() {
			return new BertMapper(this);
		}

		@Override
		protected MapperBuilderState _saveState() {
			return new State(this);
		}

	}

	private static final class State extends MapperBuilderState {

		private static final long serialVersionUID = 1L;

		State(Builder builder) {
			super(builder);
		}

		@Override
		protected Object readResolve() {
			return new Builder(this).build();
		}

	}

}
