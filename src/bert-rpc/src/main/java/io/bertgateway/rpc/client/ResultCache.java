package io.bertgateway.rpc.client;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Limits;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * The results that servers allowed to be kept. When their encoded size passes the bound,
 * the least recently used go.
 */
final class ResultCache {

	/** Stands for the objects around an entry, so that tiny ones are bounded too. */
	private static final int ENTRY_OVERHEAD = 128;

	private static final BertWriter SCALE = BertWriter.builder().dialect(Dialect.ERLANG).limits(Limits.NONE).build();

	private final Map<Term, Copy> copies = new LinkedHashMap<>(16, 0.75f, true);

	private final long maxSize;

	private long size;

	ResultCache(long maxSize) {
		this.maxSize = maxSize;
	}

	Mono<Term> call(BertRequest request, Function<BertRequest, Mono<CallOutcome>> server) {
		Term key = Requests.toTerm(request.toCall());
		Copy copy = find(key);
		long now = System.nanoTime();
		if (copy != null && now - copy.askedAt() < copy.freshNanos()) {
			return Mono.just(copy.result());
		}
		Term token = (copy != null) ? copy.token() : null;
		// Even without a token, the packet tells the server that this client reads cache
		// packets.
		return server.apply(request.info(new Request.Cache(token))).map((answer) -> {
			if (copy != null && answer.confirmsCopy()) {
				return copy.result();
			}
			Term result = answer.result();
			keep(key, result, answer.caching(), now);
			return result;
		});
	}

	private synchronized @Nullable Copy find(Term key) {
		return this.copies.get(key);
	}

	private void keep(Term key, Term result, Response.@Nullable Cache caching, long askedAt) {
		Term token = (caching != null && caching.validation() instanceof BinaryTerm binary) ? binary : null;
		long freshNanos = 0;
		if (caching != null && caching.expiration() instanceof IntegerTerm seconds && seconds.fitsLong()
				&& seconds.longValue() >= 0) {
			freshNanos = (seconds.longValue() == 0) ? Long.MAX_VALUE : TimeUnit.SECONDS.toNanos(seconds.longValue());
		}
		if (token == null && freshNanos == 0) {
			replace(key, null);
			return;
		}
		long weight = (long) ENTRY_OVERHEAD
				+ SCALE.write(Term.tuple(key, result, (token != null) ? token : ListTerm.EMPTY)).length;
		replace(key, (weight <= this.maxSize) ? new Copy(result, token, askedAt, freshNanos, weight) : null);
	}

	private synchronized void replace(Term key, @Nullable Copy copy) {
		Copy old = (copy != null) ? this.copies.put(key, copy) : this.copies.remove(key);
		this.size += ((copy != null) ? copy.weight() : 0) - ((old != null) ? old.weight() : 0);
		Iterator<Copy> eldestFirst = this.copies.values().iterator();
		while (this.size > this.maxSize) {
			this.size -= eldestFirst.next().weight();
			eldestFirst.remove();
		}
	}

	private record Copy(Term result, @Nullable Term token, long askedAt, long freshNanos, long weight) {
	}

}
