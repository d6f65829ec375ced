package io.bertgateway.autoconfigure.gateway;

import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.autoconfigure.client.BertClientProperties;

/** One entry of {@code bert.gateway.modules}. It has at most one source. */
public class ModuleProperties {

	/**
	 * Name on the wire. Entries of one name are tried in order, after an annotated bean
	 * of that name.
	 */
	private @Nullable String name;

	/** Name of an existing bean to expose. Needs functions. */
	private @Nullable String bean;

	/** Command line of an external worker process. */
	private @Nullable String command;

	/** Number of worker processes. */
	private int workers = 1;

	/**
	 * Servers to forward to, as addresses with the scheme tcp, tls, ws, wss, http or
	 * https, or as client: and the name of an entry of bert.clients.
	 */
	private List<String> upstream = new ArrayList<>();

	/** Dialect of the upstream servers. */
	private @Nullable String dialect;

	/** Token to log in to the upstream servers with. */
	private @Nullable String token;

	/** Erlang or Elixir node to call, as name@host. Needs cookie and functions. */
	private @Nullable String node;

	/** Cookie of the node. */
	private @Nullable String cookie;

	/** Distribution port of the node, which skips EPMD. */
	private @Nullable Integer nodePort;

	/**
	 * TLS to the node or upstream: ssl.bundle names the SSL bundle that says whom to
	 * trust and which certificate to present.
	 */
	private final BertClientProperties.Ssl ssl = new BertClientProperties.Ssl();

	/** Name of the module at the upstream or node, if it differs. */
	private @Nullable String remoteName;

	/** Functions that may be called, as name or name/arity. */
	private List<String> functions = new ArrayList<>();

	/** Most distinct atoms that callers may ever send to the upstream or node. */
	private int maxAtoms = 10_000;

	/** Whether the upstream or node gets the caller's auth data as a first argument. */
	private boolean passAuthData;

	/**
	 * Whether Python's strings become binaries, as Ruby needs. By default only for a
	 * command that runs Ruby.
	 */
	private @Nullable Boolean binaryStrings;

	/** Authorities of which any one opens the module, besides MODULE_ and its name. */
	private List<String> authorities = new ArrayList<>();

	public @Nullable String getName() {
		return this.name;
	}

	public void setName(@Nullable String name) {
		this.name = name;
	}

	public @Nullable String getBean() {
		return this.bean;
	}

	public void setBean(@Nullable String bean) {
		this.bean = bean;
	}

	public @Nullable String getCommand() {
		return this.command;
	}

	public void setCommand(@Nullable String command) {
		this.command = command;
	}

	public int getWorkers() {
		return this.workers;
	}

	public void setWorkers(int workers) {
		this.workers = workers;
	}

	public List<String> getUpstream() {
		return this.upstream;
	}

	public void setUpstream(List<String> upstream) {
		this.upstream = upstream;
	}

	public @Nullable String getDialect() {
		return this.dialect;
	}

	public void setDialect(@Nullable String dialect) {
		this.dialect = dialect;
	}

	public @Nullable String getToken() {
		return this.token;
	}

	public void setToken(@Nullable String token) {
		this.token = token;
	}

	public @Nullable String getNode() {
		return this.node;
	}

	public void setNode(@Nullable String node) {
		this.node = node;
	}

	public @Nullable String getCookie() {
		return this.cookie;
	}

	public void setCookie(@Nullable String cookie) {
		this.cookie = cookie;
	}

	public BertClientProperties.Ssl getSsl() {
		return this.ssl;
	}

	public @Nullable Integer getNodePort() {
		return this.nodePort;
	}

	public void setNodePort(@Nullable Integer nodePort) {
		this.nodePort = nodePort;
	}

	public @Nullable String getRemoteName() {
		return this.remoteName;
	}

	public void setRemoteName(@Nullable String remoteName) {
		this.remoteName = remoteName;
	}

	public List<String> getFunctions() {
		return this.functions;
	}

	public void setFunctions(List<String> functions) {
		this.functions = functions;
	}

	public int getMaxAtoms() {
		return this.maxAtoms;
	}

	public void setMaxAtoms(int maxAtoms) {
		this.maxAtoms = maxAtoms;
	}

	public boolean isPassAuthData() {
		return this.passAuthData;
	}

	public void setPassAuthData(boolean passAuthData) {
		this.passAuthData = passAuthData;
	}

	public @Nullable Boolean getBinaryStrings() {
		return this.binaryStrings;
	}

	public void setBinaryStrings(@Nullable Boolean binaryStrings) {
		this.binaryStrings = binaryStrings;
	}

	public List<String> getAuthorities() {
		return this.authorities;
	}

	public void setAuthorities(List<String> authorities) {
		this.authorities = authorities;
	}

}
