package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.micrometer.observation.ObservationRegistry;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.node.internal.Epmd;

/**
 * A client of BERT-RPC servers or Erlang nodes. It is safe to share, connects when it is
 * first used, and sends a request each time that its publisher is subscribed to.
 * <p>
 * An error from the server is a {@link BertRpcException} of its type, and no answer at
 * all a {@link BertConnectionException}. A request that may have run is never sent again,
 * unless it is {@linkplain BertRequest#idempotent() idempotent}.
 */
public final class BertClient implements AutoCloseable {

	private final Router router;

	private final ClientSettings settings;

	private final Invoker invoker;

	private final BlockingBertClient blocking;

	private BertClient(List<Address> addresses, ClientSettings settings, @Nullable ResultCache cache,
			ClientObservations observations) {
		this.router = new Router(addresses, settings);
		this.settings = settings;
		this.invoker = new Invoker(this.router, settings, cache, observations);
		this.blocking = new BlockingBertClient(this.invoker);
	}

	/** Returns a client of one {@linkplain Builder#address address} with the defaults. */
	public static BertClient create(String address) {
		return builder().address(address).build();
	}

	public static Builder builder() {
		return new Builder();
	}

	/** Returns the dialect in which requests are written. */
	public Dialect dialect() {
		return this.settings.dialect();
	}

	/**
	 * Tells whether it was built to multiplex, and so knows that its servers take
	 * subscriptions.
	 */
	public boolean multiplexes() {
		return this.settings.multiplex();
	}

	/** Returns the same client with methods that wait. */
	public BlockingBertClient blocking() {
		return this.blocking;
	}

	/** Calls a function. */
	public Mono<Term> call(String module, String function, Term... arguments) {
		return call(BertRequest.of(module, function, arguments));
	}

	/** Calls a function. A byte stream in answer is gathered into a binary. */
	public Mono<Term> call(BertRequest request) {
		return this.invoker.call(request);
	}

	/** Casts, and completes once the server has accepted the work. */
	public Mono<Void> cast(String module, String function, Term... arguments) {
		return cast(BertRequest.of(module, function, arguments));
	}

	/** Casts, and completes once the server has accepted the work. */
	public Mono<Void> cast(BertRequest request) {
		return this.invoker.cast(request);
	}

	/** Subscribes to a function of a BERT Gateway. */
	public Flux<Term> subscribe(String module, String function, Term... arguments) {
		return subscribe(BertRequest.of(module, function, arguments));
	}

	/**
	 * Subscribes to a function of a BERT Gateway. The subscriber's demand becomes the
	 * server's credit. The timeout covers only the wait for a connection.
	 */
	public Flux<Term> subscribe(BertRequest request) {
		return this.invoker.subscribe(request);
	}

	/**
	 * Calls a function that answers with a byte stream or a binary, and reads no faster
	 * than the subscriber. A stream that breaks off ends with an error. Needs TCP or TLS.
	 */
	public Flux<ByteBuffer> download(BertRequest request) {
		return this.invoker.download(request);
	}

	/**
	 * Calls a function on behalf of a module, past the cache, and gives a value or a byte
	 * stream as the server chooses. A stream that is not subscribed to within the call
	 * timeout is dropped.
	 */
	public Mono<BertResult> forward(BertRequest request) {
		return this.invoker.forward(request);
	}

	/** Returns what is known of each address, without touching the network. */
	public List<AddressStatus> status() {
		return this.router.status();
	}

	/**
	 * Connects and logs in to each address that has no connection, and then returns its
	 * status. It never fails, and calls nothing else unless a request has been given up
	 * in silence: then it asks for a sign of life.
	 */
	public Mono<List<AddressStatus>> check() {
		return this.router.check();
	}

	/** Closes the connections, which fails the requests that are under way. */
	@Override
	public void close() {
		this.router.close();
	}

	@Override
	public String toString() {
		return "BertClient" + this.router;
	}

	/**
	 * Builds a {@link BertClient}. Only an address is required.
	 */
	public static final class Builder {

		private final List<Address> addresses = new ArrayList<>();

		private final Map<String, String> headers = new LinkedHashMap<>();

		private String name = "default";

		private @Nullable Dialect dialect;

		private boolean announceDialect;

		private Limits limits = Limits.DEFAULT;

		private @Nullable Mono<Term> token;

		private @Nullable SslContext sslContext;

		private String cookie = "";

		private int epmdPort = Epmd.DEFAULT_PORT;

		private boolean multiplex;

		private boolean keepAlive = true;

		private int maxConnections = 16;

		private int maxInFlight = 256;

		private int maxQueued = 10_000;

		private Duration connectTimeout = Duration.ofSeconds(5);

		private Duration callTimeout = Duration.ofSeconds(30);

		private Duration idleTimeout = Duration.ofSeconds(60);

		private Duration maxBackoff = Duration.ofSeconds(2);

		private long cacheSize;

		private ObservationRegistry observationRegistry = ObservationRegistry.NOOP;

		private Builder() {
		}

		/**
		 * Adds servers to spread requests over: {@code tcp://host:port}, {@code tls://},
		 * {@code ws://}, {@code wss://}, {@code http://}, {@code https://}, or
		 * {@code erlang://name@host} for a node, where a port skips EPMD.
		 * @throws IllegalArgumentException if one is none of these
		 */
		public Builder address(String... addresses) {
			Arrays.stream(addresses).map(Address::parse).forEach(this.addresses::add);
			return this;
		}

		/** Sets the {@code client} tag of the observations. */
		public Builder name(String name) {
			this.name = Objects.requireNonNull(name, "name");
			return this;
		}

		/**
		 * Sets the server's dialect: by default {@code bert}, or {@code erlang} for
		 * nodes.
		 */
		public Builder dialect(Dialect dialect) {
			this.dialect = Objects.requireNonNull(dialect, "dialect");
			return this;
		}

		/**
		 * Sends {@code {info, dialect, [Name]}} on plain TCP connections too, where only
		 * BERT Gateway understands it. Multiplexed connections and WebSockets always do.
		 */
		public Builder announceDialect(boolean announceDialect) {
			this.announceDialect = announceDialect;
			return this;
		}

		/** Sets the limits on each message, in both directions. */
		public Builder limits(Limits limits) {
			this.limits = Objects.requireNonNull(limits, "limits");
			return this;
		}

		/** Logs in on each connection with this text, as a binary. */
		public Builder token(String token) {
			return token(Term.binary(token));
		}

		/**
		 * Logs in on each connection with this term, such as {@code {User, Password}}.
		 */
		public Builder token(Term token) {
			return token(Mono.just(token));
		}

		/**
		 * Logs in with a token that may change. The source must not block. It is asked
		 * for each new connection and after a 401, which is tried again if the token is
		 * another.
		 */
		public Builder token(Mono<? extends Term> tokens) {
			this.token = tokens.cast(Term.class);
			return this;
		}

		/** Adds a header to HTTP requests and WebSocket handshakes. */
		public Builder header(String name, String value) {
			try {
				new DefaultHttpHeaders().set(name, value);
			}
			catch (IllegalArgumentException ex) {
				throw new IllegalArgumentException("The header '" + name + "' has a character that HTTP forbids");
			}
			this.headers.put(name, value);
			return this;
		}

		/**
		 * Sets whom to trust and which certificate to present, in place of the JVM's
		 * defaults. The server's host name is always verified. With nodes it turns on TLS
		 * distribution.
		 */
		public Builder sslContext(SslContext sslContext) {
			if (!sslContext.isClient()) {
				throw new IllegalArgumentException("The SSL context is a server's: use SslContextBuilder.forClient()");
			}
			this.sslContext = sslContext;
			return this;
		}

		/** Sets the cookie of the nodes. */
		public Builder cookie(String cookie) {
			this.cookie = Objects.requireNonNull(cookie, "cookie");
			return this;
		}

		/** Sets the port of EPMD on the nodes' hosts, by default 4369. */
		public Builder epmdPort(int epmdPort) {
			this.epmdPort = Epmd.checkPort(epmdPort);
			return this;
		}

		/** Runs calls side by side on a connection, which only BERT Gateway can. */
		public Builder multiplex(boolean multiplex) {
			this.multiplex = multiplex;
			return this;
		}

		/**
		 * Sets whether a plain connection is used again after an answer, as by default.
		 */
		public Builder keepAlive(boolean keepAlive) {
			this.keepAlive = keepAlive;
			return this;
		}

		/**
		 * Sets the most plain connections to one address, and multiplexed ones; by
		 * default 16.
		 */
		public Builder maxConnections(int maxConnections) {
			this.maxConnections = ClientSettings.positive("max-connections", maxConnections);
			return this;
		}

		/** Sets the most requests on one multiplexed connection, by default 256. */
		public Builder maxInFlight(int maxInFlight) {
			this.maxInFlight = ClientSettings.positive("max-in-flight", maxInFlight);
			return this;
		}

		/** Sets the most requests that wait for one address, by default 10,000. */
		public Builder maxQueued(int maxQueued) {
			this.maxQueued = ClientSettings.positive("max-queued", maxQueued);
			return this;
		}

		/** Sets the time to connect and log in, by default 5 seconds. */
		public Builder connectTimeout(Duration connectTimeout) {
			this.connectTimeout = ClientSettings.positive("connect-timeout", connectTimeout);
			return this;
		}

		/**
		 * Sets the time for a whole request, by default 30 seconds. A byte stream starts
		 * it anew whenever it moves.
		 */
		public Builder callTimeout(Duration callTimeout) {
			this.callTimeout = ClientSettings.positive("call-timeout", callTimeout);
			return this;
		}

		/** Sets how long an unused connection stays open, by default a minute. */
		public Builder idleTimeout(Duration idleTimeout) {
			this.idleTimeout = ClientSettings.positive("idle-timeout", idleTimeout);
			return this;
		}

		/** Sets the longest pause between attempts to connect, by default 2 seconds. */
		public Builder maxBackoff(Duration maxBackoff) {
			this.maxBackoff = ClientSettings.positive("max-backoff", maxBackoff);
			return this;
		}

		/**
		 * Keeps the results that the server allows to be cached, up to this many encoded
		 * bytes. The default is 0, no cache, since it puts an info packet before each
		 * call.
		 */
		public Builder cacheSize(long bytes) {
			if (bytes < 0) {
				throw new IllegalArgumentException("cache-size must not be negative, but is " + bytes);
			}
			this.cacheSize = bytes;
			return this;
		}

		/** Observes each request as {@code bert.client.calls}. */
		public Builder observationRegistry(ObservationRegistry observationRegistry) {
			this.observationRegistry = Objects.requireNonNull(observationRegistry, "observationRegistry");
			return this;
		}

		/**
		 * Returns the client, which has not connected yet.
		 * @throws IllegalArgumentException if the settings do not fit together
		 */
		public BertClient build() {
			validate();
			Dialect chosen = Objects.requireNonNullElse(this.dialect,
					this.addresses.get(0).isNode() ? Dialect.ERLANG : Dialect.BERT);
			ClientSettings settings = new ClientSettings(chosen, this.announceDialect,
					BertReader.builder().limits(this.limits).build(),
					BertWriter.builder().dialect(chosen).limits(this.limits).build(),
					(int) Math.min(this.limits.maxMessageSize(), Integer.MAX_VALUE - 16), this.token,
					Map.copyOf(this.headers), this.sslContext, this.cookie, this.epmdPort, this.multiplex,
					this.keepAlive, this.maxConnections, this.maxInFlight, this.maxQueued, this.connectTimeout,
					this.callTimeout, this.idleTimeout, this.maxBackoff);
			return new BertClient(this.addresses, settings,
					(this.cacheSize > 0) ? new ResultCache(this.cacheSize) : null,
					new ClientObservations(this.observationRegistry, this.name));
		}

		private void validate() {
			require(!this.addresses.isEmpty(), "A client needs an address, such as tcp://localhost:9484");
			require(this.sslContext == null
					|| this.addresses.stream().allMatch((address) -> address.isSecure() || address.isNode()),
					"TLS is configured, but an address would not use it: write tls://, wss:// or https://");
			if (this.addresses.stream().anyMatch(Address::isNode)) {
				require(this.addresses.stream().allMatch(Address::isNode),
						"Either all addresses are erlang:// nodes or none is");
				require(!this.cookie.isEmpty(), "An Erlang node needs its cookie");
				require(this.token == null, "An Erlang node takes a cookie, not a token");
			}
			else {
				require(this.cookie.isEmpty(), "A cookie belongs to an Erlang node; a BERT-RPC server takes a token");
			}
		}

		private static void require(boolean condition, String message) {
			if (!condition) {
				throw new IllegalArgumentException(message);
			}
		}

	}

}
