package io.bertgateway.rpc.module;

import java.nio.ByteBuffer;

import io.bertgateway.core.Term;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * What a function gives: one value, a series of values, or a stream of bytes.
 */
public sealed interface BertResult {

	/**
	 * Returns a result of one value that is not cached.
	 */
	static BertResult of(Term term) {
		return new Value(term, null);
	}

	/**
	 * One value.
	 *
	 * @param term the value
	 * @param caching how the client may cache it, if at all
	 */
	record Value(Term term, @Nullable CachePolicy caching) implements BertResult {
	}

	/**
	 * A series of values. A subscriber gets them one by one, and a plain call as a list.
	 *
	 * @param terms the values
	 */
	record Items(Flux<Term> terms) implements BertResult {
	}

	/**
	 * A BERT-RPC response stream, which only a plain call over TCP can receive.
	 *
	 * @param chunks the bytes; a buffer must not change once it is emitted
	 */
	record Bytes(Flux<ByteBuffer> chunks) implements BertResult {
	}

}
