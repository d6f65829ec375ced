package io.bertgateway.jackson;

import java.util.Set;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.std.DelegatingSerializer;

/** Stands in front of one of Jackson's serializers to choose the term that it writes. */
abstract class TermAwareSerializer extends DelegatingSerializer {

	TermAwareSerializer(ValueSerializer<?> standard) {
		super(standard);
	}

	// Null means that nothing changes, which the inherited method cannot pass on.
	@Override
	public @Nullable ValueSerializer<?> withFormatOverrides(SerializationConfig config, JsonFormat.Value format) {
		ValueSerializer<?> changed = this._delegatee.withFormatOverrides(config, format);
		return (changed != null) ? _newIfChanged(changed) : null;
	}

	@Override
	public @Nullable ValueSerializer<?> withIgnoredProperties(Set<String> names) {
		ValueSerializer<?> changed = this._delegatee.withIgnoredProperties(names);
		return (changed != null) ? _newIfChanged(changed) : null;
	}

}
