package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** What a builder settled; see {@link BertClient.Builder} for the meanings. */
record ClientSettings(Dialect dialect, boolean announceDialect, BertReader reader, BertWriter writer,
		int maxMessageSize, @Nullable Mono<Term> token, Map<String, String> headers, @Nullable SslContext sslContext,
		String cookie, int epmdPort, boolean multiplex, boolean keepAlive, int maxConnections, int maxInFlight,
		int maxQueued, Duration connectTimeout, Duration callTimeout, Duration idleTimeout, Duration maxBackoff) {

	/** Loading the JVM's trust store reads files. */
	private static final Mono<SslContext> DEFAULT_TLS = Mono.fromCallable(() -> SslContextBuilder.forClient().build())
		.subscribeOn(Schedulers.boundedElastic())
		.cacheInvalidateIf((context) -> false);

	Mono<Optional<SslContext>> tls(Address address) {
		return (address.isSecure() && this.sslContext == null) ? DEFAULT_TLS.map(Optional::of)
				: Mono.just(Optional.ofNullable(this.sslContext));
	}

	TooLongFrameException tooLong(long length) {
		return new TooLongFrameException(
				"The answer declares " + length + " bytes, but max-message-size is " + this.maxMessageSize);
	}

	static Duration positive(String name, Duration value) {
		if (value.isNegative() || value.isZero()) {
			throw new IllegalArgumentException(name + " must be positive, but is " + value);
		}
		// Longer ones, such as ChronoUnit.FOREVER, overflow when counted in nanoseconds.
		Duration century = Duration.ofDays(36_500);
		return (value.compareTo(century) > 0) ? century : value;
	}

	static int positive(String name, int value) {
		if (value <= 0) {
			throw new IllegalArgumentException(name + " must be positive, but is " + value);
		}
		return value;
	}

	/** Leaves out the secrets. */
	@Override
	public String toString() {
		return "ClientSettings";
	}

}
