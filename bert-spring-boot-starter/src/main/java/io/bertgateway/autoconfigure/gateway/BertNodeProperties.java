package io.bertgateway.autoconfigure.gateway;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/** The gateway as an Erlang node. */
@ConfigurationProperties("bert.gateway.node")
public class BertNodeProperties {

	/**
	 * Name by which Erlang and Elixir nodes call the gateway, such as shop@10.0.0.5.
	 * Without it there is no node.
	 */
	private @Nullable String name;

	/** Cookie that other nodes must have. Required with a name. */
	private @Nullable String cookie;

	/** Modules that the cookie opens, besides the public ones. */
	private List<String> modules = new ArrayList<>();

	/** Authorities that the cookie grants. */
	private List<String> authorities = new ArrayList<>();

	/**
	 * Address on which distribution listens, and EPMD if the gateway serves it. By
	 * default all.
	 */
	private @Nullable InetAddress address;

	/** Port of distribution. With 0, any free one. */
	private int port;

	/** Port of this host's EPMD. By default ERL_EPMD_PORT, or 4369. */
	private @Nullable Integer epmdPort;

	/** Dialect of arguments and results. */
	private String dialect = "erlang";

	@NestedConfigurationProperty
	private final SslProperties ssl = new SslProperties();

	public @Nullable String getName() {
		return this.name;
	}

	public void setName(@Nullable String name) {
		this.name = name;
	}

	public @Nullable String getCookie() {
		return this.cookie;
	}

	public void setCookie(@Nullable String cookie) {
		this.cookie = cookie;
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

	public @Nullable InetAddress getAddress() {
		return this.address;
	}

	public void setAddress(@Nullable InetAddress address) {
		this.address = address;
	}

	public int getPort() {
		return this.port;
	}

	public void setPort(int port) {
		this.port = port;
	}

	public @Nullable Integer getEpmdPort() {
		return this.epmdPort;
	}

	public void setEpmdPort(@Nullable Integer epmdPort) {
		this.epmdPort = epmdPort;
	}

	public String getDialect() {
		return this.dialect;
	}

	public void setDialect(String dialect) {
		this.dialect = dialect;
	}

	public SslProperties getSsl() {
		return this.ssl;
	}

}
