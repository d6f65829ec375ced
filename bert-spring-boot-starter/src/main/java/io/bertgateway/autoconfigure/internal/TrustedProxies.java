package io.bertgateway.autoconfigure.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Follows a forwarded header from its right end, where each proxy appends its peer, for
 * as long as it is a trusted proxy that speaks.
 */
final class TrustedProxies {

	private static final Pattern BLOCK = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");

	private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[\\d.]+):[\\w.-]+");

	private final List<IpSubnetFilterRule> blocks;

	private final boolean rfc7239;

	/**
	 * Takes CIDR blocks or single addresses.
	 * @param rfc7239 whether the proxies write {@code Forwarded}
	 */
	TrustedProxies(List<String> blocks, boolean rfc7239) {
		this.blocks = blocks.stream().map(TrustedProxies::blockOf).toList();
		this.rfc7239 = rfc7239;
	}

	private static IpSubnetFilterRule blockOf(String text) {
		Matcher block = BLOCK.matcher(text.strip());
		InetAddress network = block.matches() ? NetUtil.createInetAddressFromIpAddressString(block.group(1)) : null;
		if (network != null) {
			int bits = network.getAddress().length * Byte.SIZE;
			int prefix = (block.group(2) != null) ? Integer.parseInt(block.group(2)) : bits;
			if (prefix <= bits) {
				return new IpSubnetFilterRule(network, prefix, IpFilterRuleType.ACCEPT);
			}
		}
		throw new IllegalArgumentException("'" + text + "' is no CIDR block, such as 10.0.0.0/8 or fd00::/8");
	}

	/** Returns the name of the one header that is read. */
	String header() {
		return this.rfc7239 ? "Forwarded" : "X-Forwarded-For";
	}

	/** Takes the connection's peer, and the lines of the header in their order. */
	InetSocketAddress callerBehind(InetSocketAddress peer, List<String> lines) {
		InetSocketAddress caller = peer;
		for (String hop : splitFromTheRight(String.join(",", lines), ',')) {
			InetSocketAddress named = isTrusted(caller) ? literal(this.rfc7239 ? forOf(hop) : hop) : null;
			if (named == null) {
				break;
			}
			caller = named;
		}
		return caller;
	}

	private boolean isTrusted(InetSocketAddress address) {
		return !address.isUnresolved() && this.blocks.stream().anyMatch((block) -> block.matches(address));
	}

	private static String forOf(String element) {
		return splitFromTheRight(element, ';').stream()
			.filter((pair) -> StringUtils.startsWithIgnoreCase(pair, "for="))
			.map((pair) -> pair.substring("for=".length()).replace("\"", ""))
			.findFirst()
			.orElse("");
	}

	// A quotation mark that the caller leaves open must not swallow what proxies append.
	private static List<String> splitFromTheRight(String text, char separator) {
		List<String> parts = new ArrayList<>();
		boolean quoted = false;
		int end = text.length();
		for (int i = end - 1; i >= 0; i--) {
			if (text.charAt(i) == '"' && (i == 0 || text.charAt(i - 1) != '\\')) {
				quoted = !quoted;
			}
			else if (text.charAt(i) == separator && !quoted) {
				parts.add(text.substring(i + 1, end).strip());
				end = i;
			}
		}
		parts.add(text.substring(0, end).strip());
		return parts;
	}

	/** Reads an IP address, with or without a port, and never looks a name up. */
	static @Nullable InetSocketAddress literal(String text) {
		Matcher withPort = WITH_PORT.matcher(text);
		InetAddress host = NetUtil.createInetAddressFromIpAddressString(withPort.matches() ? withPort.group(1) : text);
		return (host != null) ? new InetSocketAddress(host, 0) : null;
	}

}
