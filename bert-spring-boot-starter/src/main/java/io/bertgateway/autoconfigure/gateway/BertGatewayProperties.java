package io.bertgateway.autoconfigure.gateway;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

import io.bertgateway.rpc.module.ErrorDetail;

/** The properties of the gateway. */
@ConfigurationProperties("bert.gateway")
public class BertGatewayProperties {

	/** Whether to serve modules at all. */
	private boolean enabled = true;

	/** Modules that are open to everyone. Only Bert by default. */
	private List<String> publicModules = new ArrayList<>(List.of("Bert"));

	/** Modules other than annotated beans, and authorities for an annotated one. */
	private List<ModuleProperties> modules = new ArrayList<>();

	/** Tokens that log in. */
	private List<Token> tokens = new ArrayList<>();

	/** What client certificates grant, by their common names. */
	private List<Grant> certificates = new ArrayList<>();

	/**
	 * CIDR blocks of the proxies whose forwarded headers are believed on the web routes.
	 */
	private List<String> trustedProxies = new ArrayList<>();

	/** Further TCP listeners, each with the keys of bert.gateway.tcp. */
	private List<ListenerProperties> listeners = new ArrayList<>();

	/** Time that running calls and accepted casts get on shutdown. */
	private Duration gracePeriod = Duration.ofSeconds(20);

	/**
	 * How calls are measured. Observations give metrics and traces; timers give the
	 * metrics alone, more cheaply.
	 */
	private Measurement measurement = Measurement.OBSERVATIONS;

	/**
	 * Threads that serve the TCP connections. One fewer than the cores by default, and at
	 * least one.
	 */
	private @Nullable Integer eventLoops;

	@NestedConfigurationProperty
	private final ListenerProperties tcp = new ListenerProperties();

	@NestedConfigurationProperty
	private final LimitsProperties limits = new LimitsProperties();

	private final Web web = new Web();

	private final Websocket websocket = new Websocket();

	private final Errors errors = new Errors();

	private final Callbacks callbacks = new Callbacks();

	public boolean isEnabled() {
		return this.enabled;
	}

	public void setEnabled(boolean enabled) {
		this.enabled = enabled;
	}

	public List<String> getPublicModules() {
		return this.publicModules;
	}

	public void setPublicModules(List<String> publicModules) {
		this.publicModules = publicModules;
	}

	public List<ModuleProperties> getModules() {
		return this.modules;
	}

	public void setModules(List<ModuleProperties> modules) {
		this.modules = modules;
	}

	public List<Token> getTokens() {
		return this.tokens;
	}

	public void setTokens(List<Token> tokens) {
		this.tokens = tokens;
	}

	public List<Grant> getCertificates() {
		return this.certificates;
	}

	public void setCertificates(List<Grant> certificates) {
		this.certificates = certificates;
	}

	public List<String> getTrustedProxies() {
		return this.trustedProxies;
	}

	public void setTrustedProxies(List<String> trustedProxies) {
		this.trustedProxies = trustedProxies;
	}

	public List<ListenerProperties> getListeners() {
		return this.listeners;
	}

	public void setListeners(List<ListenerProperties> listeners) {
		this.listeners = listeners;
	}

	public Duration getGracePeriod() {
		return this.gracePeriod;
	}

	public void setGracePeriod(Duration gracePeriod) {
		this.gracePeriod = gracePeriod;
	}

	public Measurement getMeasurement() {
		return this.measurement;
	}

	public void setMeasurement(Measurement measurement) {
		this.measurement = measurement;
	}

	public @Nullable Integer getEventLoops() {
		return this.eventLoops;
	}

	public void setEventLoops(@Nullable Integer eventLoops) {
		this.eventLoops = eventLoops;
	}

	public ListenerProperties getTcp() {
		return this.tcp;
	}

	public LimitsProperties getLimits() {
		return this.limits;
	}

	public Web getWeb() {
		return this.web;
	}

	public Websocket getWebsocket() {
		return this.websocket;
	}

	public Errors getErrors() {
		return this.errors;
	}

	public Callbacks getCallbacks() {
		return this.callbacks;
	}

	/** What a login as one principal grants. */
	public static class Grant {

		/** Name of the principal. */
		private @Nullable String name;

		/** Modules that it may call. */
		private List<String> modules = new ArrayList<>();

		/** Further authorities, such as ROLE_ADMIN. */
		private List<String> authorities = new ArrayList<>();

		public @Nullable String getName() {
			return this.name;
		}

		public void setName(@Nullable String name) {
			this.name = name;
		}

		public List<String> getModules() {
			return this.modules;
		}

		public void setModules(List<String> modules) {
			this.modules = modules;
		}

		public List<String> getAuthorities() {
			return this.authorities;
		}

		public void setAuthorities(List<String> authorities) {
			this.authorities = authorities;
		}

	}

	/** A secret that logs in. */
	public static class Token extends Grant {

		/** What the caller must present. */
		private @Nullable String secret;

		public @Nullable String getSecret() {
			return this.secret;
		}

		public void setSecret(@Nullable String secret) {
			this.secret = secret;
		}

	}

	/** A port of their own for the web endpoints. */
	public static class Web {

		/**
		 * Whether the routes under /bert are served. Unset, they are in a WebFlux
		 * application or with a port of their own.
		 */
		private @Nullable Boolean enabled;

		/**
		 * Port for the WebSocket, HTTP and console routes, in place of the application's
		 * own server. A non-web application needs it for them.
		 */
		private @Nullable Integer port;

		/** Address that web.port binds to. All addresses by default. */
		private @Nullable InetAddress address;

		@NestedConfigurationProperty
		private final SslProperties ssl = new SslProperties();

		public @Nullable Boolean getEnabled() {
			return this.enabled;
		}

		public void setEnabled(@Nullable Boolean enabled) {
			this.enabled = enabled;
		}

		public @Nullable Integer getPort() {
			return this.port;
		}

		public void setPort(@Nullable Integer port) {
			this.port = port;
		}

		public @Nullable InetAddress getAddress() {
			return this.address;
		}

		public void setAddress(@Nullable InetAddress address) {
			this.address = address;
		}

		public SslProperties getSsl() {
			return this.ssl;
		}

	}

	/** WebSockets. */
	public static class Websocket {

		/**
		 * Foreign origins whose pages may open a WebSocket or post a call. An asterisk is
		 * a wildcard.
		 */
		private List<String> allowedOrigins = new ArrayList<>();

		/** Dialect that a WebSocket starts in. */
		private String dialect = "browser";

		/**
		 * Time between pings. A peer that has not answered by the next one is dropped.
		 */
		private Duration pingInterval = Duration.ofSeconds(30);

		public List<String> getAllowedOrigins() {
			return this.allowedOrigins;
		}

		public void setAllowedOrigins(List<String> allowedOrigins) {
			this.allowedOrigins = allowedOrigins;
		}

		public String getDialect() {
			return this.dialect;
		}

		public void setDialect(String dialect) {
			this.dialect = dialect;
		}

		public Duration getPingInterval() {
			return this.pingInterval;
		}

		public void setPingInterval(Duration pingInterval) {
			this.pingInterval = pingInterval;
		}

	}

	/** Errors. */
	public static class Errors {

		/** What a caller learns of an exception: none, message or backtrace. */
		private ErrorDetail detail = ErrorDetail.MESSAGE;

		public ErrorDetail getDetail() {
			return this.detail;
		}

		public void setDetail(ErrorDetail detail) {
			this.detail = detail;
		}

	}

	/** Callbacks. */
	public static class Callbacks {

		/** Targets that a callback may name, each as host:port/module:function. */
		private List<String> allowed = new ArrayList<>();

		public List<String> getAllowed() {
			return this.allowed;
		}

		public void setAllowed(List<String> allowed) {
			this.allowed = allowed;
		}

	}

	/** The ways to measure calls. */
	public enum Measurement {

		/** A Micrometer observation for each call. */
		OBSERVATIONS,

		/** A Micrometer timer alone. */
		TIMERS,

		/** Not at all. */
		NONE

	}

}
