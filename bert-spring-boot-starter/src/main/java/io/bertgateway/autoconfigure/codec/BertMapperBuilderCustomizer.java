package io.bertgateway.autoconfigure.codec;

import io.bertgateway.jackson.BertMapper;

/** A bean that changes the auto-configured {@link BertMapper}, after the properties. */
@FunctionalInterface
public interface BertMapperBuilderCustomizer {

	void customize(BertMapper.Builder builder);

}
