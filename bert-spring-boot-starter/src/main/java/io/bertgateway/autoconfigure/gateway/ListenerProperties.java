package io.bertgateway.autoconfigure.gateway;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/** The properties of one TCP listener. */
public class ListenerProperties {

	/** Whether to listen. */
	private boolean enabled = true;

	/** Port to listen on. With 0 the system picks one. */
	private int port = 9484;

	/** Address to bind to. All addresses by default. */
	private @Nullable InetAddress address;

	/**
	 * Dialect that a connection starts in: bert, bert-v2, bertgate, erlang, elixir,
	 * browser, or the name of a Dialect bean.
	 */
	private String dialect = "bert";

	/**
	 * Whether connections start with the PROXY protocol's header. Only the proxy must be
	 * able to reach such a port.
	 */
	private boolean proxyProtocol;

	/** Modules that are open to everyone on this listener. */
	private List<String> openModules = new ArrayList<>();

	/** Whether to send cache packets also to clients that have sent none. */
	private boolean cachePackets;

	@NestedConfigurationProperty
	private final SslProperties ssl = new SslProperties();

	public boolean isEnabled() {
		return this.enabled;
	}

	public void setEnabled(boolean enabled) {
		this.enabled = enabled;
	}

	public int getPort() {
		return this.port;
	}

	public void setPort(int port) {
		this.port = port;
	}

	public @Nullable InetAddress getAddress() {
		return this.address;
	}

	public void setAddress(@Nullable InetAddress address) {
		this.address = address;
	}

	public String getDialect() {
		return this.dialect;
	}

	public void setDialect(String dialect) {
		this.dialect = dialect;
	}

	public boolean isProxyProtocol() {
		return this.proxyProtocol;
	}

	public void setProxyProtocol(boolean proxyProtocol) {
		this.proxyProtocol = proxyProtocol;
	}

	public List<String> getOpenModules() {
		return this.openModules;
	}

	public void setOpenModules(List<String> openModules) {
		this.openModules = openModules;
	}

	public boolean isCachePackets() {
		return this.cachePackets;
	}

	public void setCachePackets(boolean cachePackets) {
		this.cachePackets = cachePackets;
	}

	public SslProperties getSsl() {
		return this.ssl;
	}

}
