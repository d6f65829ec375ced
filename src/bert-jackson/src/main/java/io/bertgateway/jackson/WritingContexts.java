package io.bertgateway.jackson;

import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.GeneratorSettings;
import tools.jackson.databind.cfg.SerializationContexts;
import tools.jackson.databind.ser.FilterProvider;
import tools.jackson.databind.ser.SerializationContextExt;
import tools.jackson.databind.ser.SerializerCache;
import tools.jackson.databind.ser.SerializerFactory;

/** Makes the contexts in which a {@link BertMapper} writes values, with their filters. */
final class WritingContexts extends SerializationContexts {

	private static final long serialVersionUID = 1L;

	/** The settings of the JSON mapper that this one follows, if it does. */
	private final transient @Nullable SerializationConfig json;

	private final transient @Nullable BertMapper mapper;

	WritingContexts(@Nullable SerializationConfig json) {
		this.json = json;
		this.mapper = null;
	}

	private WritingContexts(@Nullable SerializationConfig json, BertMapper mapper, TokenStreamFactory streams,
			SerializerFactory serializers, SerializerCache cache) {
		super(streams, serializers, cache);
		this.json = json;
		this.mapper = mapper;
	}

	@Override
	protected SerializationContexts forMapper(Object mapper, TokenStreamFactory streams, SerializerFactory serializers,
			SerializerCache cache) {
		return new WritingContexts(this.json, (BertMapper) mapper, streams, serializers, cache);
	}

	@Override
	public SerializationContextExt createContext(SerializationConfig config, GeneratorSettings settings) {
		return new SerializationContextExt.Impl(this._streamFactory, withFilters(config), settings,
				this._serializerFactory, this._cache);
	}

	private SerializationConfig withFilters(SerializationConfig config) {
		FilterProvider given = config.getFilterProvider();
		if (given == null) {
			FilterProvider inherited = (this.json != null) ? this.json.getFilterProvider() : null;
			return (inherited != null) ? config.withFilters(new SpelledFilters(inherited, false)) : config;
		}
		if (given instanceof SpelledFilters) {
			return config;
		}
		// Filters that come with one call, as a controller's do, serve JSON as well.
		boolean forBert = this.json == null
				|| given.equals(Objects.requireNonNull(this.mapper).serializationConfig().getFilterProvider());
		return config.withFilters(new SpelledFilters(given, forBert));
	}

}
