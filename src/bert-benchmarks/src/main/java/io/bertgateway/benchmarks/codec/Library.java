package io.bertgateway.benchmarks.codec;

import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.dataformat.cbor.CBORMapper;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;

/** The contenders: three that make trees of terms, and two that make records. */
enum Library {

	TERMS, JINTERFACE, ENCON, RECORDS, CBOR;

	/** Returns its codec, which for records is that of one user or of many. */
	Codec codec(boolean many) throws ReflectiveOperationException {
		return switch (this) {
			case TERMS -> new Codecs.Terms();
			case JINTERFACE -> new Codecs.JInterface();
			case ENCON -> new Codecs.Encon();
			case RECORDS -> new Codecs.Records(BertMapper.builder().dialect(Dialect.ERLANG).build(), many);
			case CBOR -> new Codecs.Records(
					CBORMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build(), many);
		};
	}

	/** Returns a workload in its own format. */
	byte[] inputFor(byte[] workload, boolean many) throws Throwable {
		return (this == CBOR) ? codec(many).encode(RECORDS.codec(many).decode(workload)) : workload;
	}

}
