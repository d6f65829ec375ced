package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.GeneratorSettings;
import tools.jackson.databind.ser.SerializationContextExt;

import io.bertgateway.core.TermOutput;

/**
 * Takes a value's bytes straight from the codec's buffer, not through one of Jackson's.
 */
final class DirectWriter extends ObjectWriter {

	DirectWriter(BertMapper mapper, SerializationConfig config, @Nullable JavaType type) {
		super(mapper, config, type, null);
	}

	private DirectWriter(ObjectWriter base, SerializationConfig config, GeneratorSettings settings, Prefetch prefetch) {
		super(base, config, settings, prefetch);
	}

	@Override
	protected ObjectWriter _new(ObjectWriter base, SerializationConfig config) {
		return new DirectWriter(base, config, this._generatorSettings, this._prefetch);
	}

	@Override
	protected ObjectWriter _new(GeneratorSettings settings, Prefetch prefetch) {
		return new DirectWriter(this, this._config, settings, prefetch);
	}

	@Override
	public byte[] writeValueAsBytes(@Nullable Object value) {
		BertFactory factory = (BertFactory) this._generatorFactory;
		if (factory.isDecorated() || value instanceof AutoCloseable) {
			return super.writeValueAsBytes(value);
		}
		SerializationContextExt context = _serializationContext();
		try (TermOutput output = factory.output()) {
			this._prefetch.serialize(factory.generator(context, new OutputSink(output), factory.dialect()), value,
					context);
			return output.toByteArray();
		}
		catch (IllegalStateException ex) {
			throw Failures.ofWriting(ex);
		}
	}

}
