package io.bertgateway.autoconfigure.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/**
 * The settings of one client, under {@code bert.clients.<name>}.
 */
public class BertClientProperties {

	/**
	 * Servers to spread requests over: tcp://host:port, tls://, ws://, wss://, http://,
	 * https://, or erlang://name@host for a node.
	 */
	private List<String> address = new ArrayList<>();

	/** Dialect of the server. By default bert, or erlang for a node. */
	private @Nullable String dialect;

	/** Whether to tell a BERT Gateway the dialect on plain TCP connections too. */
	private boolean announceDialect;

	/** Token to log in with, sent as a binary. */
	private @Nullable String token;

	/**
	 * Token to log in with, as Erlang text, such as an atom or a tuple of user and
	 * password.
	 */
	private @Nullable String tokenTerm;

	/** Headers of HTTP requests and WebSocket handshakes. */
	private Map<String, String> headers = new LinkedHashMap<>();

	/** Cookie of the Erlang nodes. */
	private @Nullable String cookie;

	/** Port of EPMD on the nodes' hosts. By default ERL_EPMD_PORT, or else 4369. */
	private @Nullable Integer epmdPort;

	/** Whether to run calls side by side on a connection, which only BERT Gateway can. */
	private boolean multiplex;

	/** Whether to use a plain connection again after an answer. */
	private boolean keepAlive = true;

	/** Most connections to one address. */
	private int maxConnections = 16;

	/** Most requests on one multiplexed connection. */
	private int maxInFlight = 256;

	/** Most requests that wait for a connection to one address. */
	private int maxQueued = 10_000;

	/** Largest request or answer. */
	private DataSize maxMessageSize = DataSize.ofMegabytes(32);

	/**
	 * Encoded size of the results to keep, where the server allows it. Zero turns the
	 * cache off.
	 */
	private DataSize cacheSize = DataSize.ofBytes(0);

	/** Time to connect and log in. */
	private Duration connectTimeout = Duration.ofSeconds(5);

	/** Time for a whole request, or for each step of a byte stream. */
	private Duration callTimeout = Duration.ofSeconds(30);

	/** Time that an unused connection stays open. */
	private Duration idleTimeout = Duration.ofSeconds(60);

	/** Longest pause between attempts to connect. */
	private Duration maxBackoff = Duration.ofSeconds(2);

	private final Ssl ssl = new Ssl();

	public List<String> getAddress() {
		return this.address;
	}

	public void setAddress(List<String> address) {
		this.address = address;
	}

	public @Nullable String getDialect() {
		return this.dialect;
	}

	public void setDialect(@Nullable String dialect) {
		this.dialect = dialect;
	}

	public boolean isAnnounceDialect() {
		return this.announceDialect;
	}

	public void setAnnounceDialect(boolean announceDialect) {
		this.announceDialect = announceDialect;
	}

	public @Nullable String getToken() {
		return this.token;
	}

	public void setToken(@Nullable String token) {
		this.token = token;
	}

	public @Nullable String getTokenTerm() {
		return this.tokenTerm;
	}

	public void setTokenTerm(@Nullable String tokenTerm) {
		this.tokenTerm = tokenTerm;
	}

	public Map<String, String> getHeaders() {
		return this.headers;
	}

	public void setHeaders(Map<String, String> headers) {
		this.headers = headers;
	}

	public @Nullable String getCookie() {
		return this.cookie;
	}

	public void setCookie(@Nullable String cookie) {
		this.cookie = cookie;
	}

	public @Nullable Integer getEpmdPort() {
		return this.epmdPort;
	}

	public void setEpmdPort(@Nullable Integer epmdPort) {
		this.epmdPort = epmdPort;
	}

	public boolean isMultiplex() {
		return this.multiplex;
	}

	public void setMultiplex(boolean multiplex) {
		this.multiplex = multiplex;
	}

	public boolean isKeepAlive() {
		return this.keepAlive;
	}

	public void setKeepAlive(boolean keepAlive) {
		this.keepAlive = keepAlive;
	}

	public int getMaxConnections() {
		return this.maxConnections;
	}

	public void setMaxConnections(int maxConnections) {
		this.maxConnections = maxConnections;
	}

	public int getMaxInFlight() {
		return this.maxInFlight;
	}

	public void setMaxInFlight(int maxInFlight) {
		this.maxInFlight = maxInFlight;
	}

	public int getMaxQueued() {
		return this.maxQueued;
	}

	public void setMaxQueued(int maxQueued) {
		this.maxQueued = maxQueued;
	}

	public DataSize getMaxMessageSize() {
		return this.maxMessageSize;
	}

	public void setMaxMessageSize(DataSize maxMessageSize) {
		this.maxMessageSize = maxMessageSize;
	}

	public DataSize getCacheSize() {
		return this.cacheSize;
	}

	public void setCacheSize(DataSize cacheSize) {
		this.cacheSize = cacheSize;
	}

	public Duration getConnectTimeout() {
		return this.connectTimeout;
	}

	public void setConnectTimeout(Duration connectTimeout) {
		this.connectTimeout = connectTimeout;
	}

	public Duration getCallTimeout() {
		return this.callTimeout;
	}

	public void setCallTimeout(Duration callTimeout) {
		this.callTimeout = callTimeout;
	}

	public Duration getIdleTimeout() {
		return this.idleTimeout;
	}

	public void setIdleTimeout(Duration idleTimeout) {
		this.idleTimeout = idleTimeout;
	}

	public Duration getMaxBackoff() {
		return this.maxBackoff;
	}

	public void setMaxBackoff(Duration maxBackoff) {
		this.maxBackoff = maxBackoff;
	}

	public Ssl getSsl() {
		return this.ssl;
	}

	/**
	 * TLS for tls://, wss://, https:// and erlang:// addresses.
	 */
	public static class Ssl {

		/**
		 * Name of the SSL bundle that says whom to trust and which certificate to
		 * present.
		 */
		private @Nullable String bundle;

		public @Nullable String getBundle() {
			return this.bundle;
		}

		public void setBundle(@Nullable String bundle) {
			this.bundle = bundle;
		}

	}

}
