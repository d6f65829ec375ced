package io.bertgateway.spring.codec;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.testing.Erlang;

class BertDecoderTests {

	private static final byte[] FRAMES = Erlang.bytes(0, 0, 0, 3, 131, 97, 1, 0, 0, 0, 6, 131, 98, 0, 0, 1, 0);

	private final BertDecoder decoder = new BertDecoder(new BertMapper());

	private Flux<Object> decodeByteByByte(int length) {
		Flux<DataBuffer> pieces = Flux.range(0, length)
			.map((at) -> DefaultDataBufferFactory.sharedInstance.wrap(new byte[] { FRAMES[at] }));
		return this.decoder.decode(pieces, ResolvableType.forClass(Integer.class), BertMediaTypes.BERT, null);
	}

	@Test
	void termsMayBeSplitAnywhere() {
		StepVerifier.create(decodeByteByByte(FRAMES.length)).expectNext(1, 256).verifyComplete();
		StepVerifier.create(decodeByteByByte(0)).verifyComplete();
	}

	@ParameterizedTest
	@ValueSource(ints = { 8, 11, 16 })
	void aCutStreamDoesNotLookComplete(int length) {
		StepVerifier.create(decodeByteByByte(length)).expectNext(1).verifyError(DecodingException.class);
	}

}
