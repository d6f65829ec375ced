package io.bertgateway.rpc.client;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a server is and how to reach it.
 *
 * @param scheme the transport
 * @param node the part of an Erlang node's name before the "@"; otherwise empty
 * @param host a name or an IP address, without brackets
 * @param port the port, or 0 for a node that EPMD must find
 * @param path the path and query of a web address; otherwise empty
 */
record Address(Scheme scheme, String node, String host, int port, String path) {

	// Not java.net.URI, which finds no host in a container's name such as "calc_1".
	private static final Pattern SYNTAX = Pattern.compile("(?:(?<scheme>[A-Za-z]+)://)?(?:(?<node>[^@/]+)@)?"
			+ "(?:\\[(?<ipv6>[\\w:.%]+)]|(?<host>[\\w.-]+))(?::(?<port>\\d{1,5}))?(?<path>/[!-~]*)?");

	/** A node's name has its IPv6 address without brackets. */
	private static final Pattern IPV6_NODE = Pattern
		.compile("(?i)^(erlang://[^@/]+@)([0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*)$");

	static Address parse(String text) {
		Matcher parts = SYNTAX.matcher(IPV6_NODE.matcher(text.strip()).replaceFirst("$1[$2]"));
		if (!parts.matches()) {
			throw invalid(text, "expected scheme://host:port");
		}
		Scheme scheme = (parts.group("scheme") != null) ? scheme(parts.group("scheme"), text) : Scheme.TCP;
		String node = parts.group("node");
		if ((node != null) != (scheme == Scheme.ERLANG)) {
			throw invalid(text,
					(node != null) ? "a name before '@' belongs to erlang:// only; credentials go in the token"
							: "expected erlang://name@host");
		}
		int port = scheme.defaultPort;
		if (parts.group("port") != null) {
			port = Integer.parseInt(parts.group("port"));
			if (port < 1 || port > 65535) {
				throw invalid(text, "the port must be from 1 to 65535");
			}
		}
		String path = parts.group("path");
		if (path == null || path.equals("/")) {
			path = scheme.defaultPath;
		}
		else if (scheme.defaultPath.isEmpty()) {
			throw invalid(text, scheme + ":// takes no path");
		}
		return new Address(scheme, (node != null) ? node : "",
				(parts.group("host") != null) ? parts.group("host") : parts.group("ipv6"), port, path);
	}

	private static Scheme scheme(String name, String text) {
		for (Scheme scheme : Scheme.values()) {
			if (scheme.name().equalsIgnoreCase(name)) {
				return scheme;
			}
		}
		throw invalid(text, "the scheme must be tcp, tls, ws, wss, http, https or erlang");
	}

	private static IllegalArgumentException invalid(String text, String reason) {
		// A password may have any character, and a query an '@'.
		String shown = text.replaceFirst("(?s)^(\\w+://)?.*\\?.*@.*", "$1...")
			.replaceFirst("(?s)^(\\w+://)?.*@", "$1...@")
			.replaceFirst("(?s)\\?.*", "");
		return new IllegalArgumentException("Invalid address '" + shown + "': " + reason);
	}

	boolean isSecure() {
		return this.scheme == Scheme.TLS || this.scheme == Scheme.WSS || this.scheme == Scheme.HTTPS;
	}

	boolean isSocket() {
		return this.scheme == Scheme.TCP || this.scheme == Scheme.TLS;
	}

	boolean isHttp() {
		return this.scheme == Scheme.HTTP || this.scheme == Scheme.HTTPS;
	}

	boolean isWebSocket() {
		return this.scheme == Scheme.WS || this.scheme == Scheme.WSS;
	}

	boolean isNode() {
		return this.scheme == Scheme.ERLANG;
	}

	/** Returns the WebSocket that a gateway serves beside this HTTP route. */
	Address webSocket() {
		return new Address(isSecure() ? Scheme.WSS : Scheme.WS, "", this.host, this.port,
				this.path.replaceFirst("/rpc(?=$|\\?)", "/ws"));
	}

	String authority() {
		return (this.host.contains(":") ? "[" + this.host + "]" : this.host) + ((this.port > 0) ? ":" + this.port : "");
	}

	/** Leaves out the query, which may hold a secret. */
	@Override
	public String toString() {
		return this.scheme + "://" + (isNode() ? this.node + "@" : "") + authority()
				+ this.path.replaceFirst("\\?.*", "");
	}

	enum Scheme {

		TCP(9484, ""), TLS(9484, ""), WS(80, "/bert/ws"), WSS(443, "/bert/ws"), HTTP(80, "/bert/rpc"),
		HTTPS(443, "/bert/rpc"), ERLANG(0, "");

		private final int defaultPort;

		private final String defaultPath;

		Scheme(int defaultPort, String defaultPath) {
			this.defaultPort = defaultPort;
			this.defaultPath = defaultPath;
		}

		@Override
		public String toString() {
			return name().toLowerCase(Locale.ROOT);
		}

	}

}
