package io.bertgateway.app;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

import org.springframework.context.annotation.Profile;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;

import io.bertgateway.spring.annotation.BertCache;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** Byte streams of any size, in both styles, and a result that may be cached. */
@BertModule
@Profile("streams")
class Streams {

	@BertFunction
	long size(InputStream input) throws IOException {
		return input.transferTo(OutputStream.nullOutputStream());
	}

	@BertFunction
	Flux<DataBuffer> megabytes(int count) {
		return Flux.range(0, count).map((n) -> DefaultDataBufferFactory.sharedInstance.wrap(new byte[1 << 20]));
	}

	@BertFunction
	@BertCache
	int version() {
		return 1;
	}

}
