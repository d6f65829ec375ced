package io.bertgateway.rpc.internal.dispatch;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.module.Identity;

/**
 * What a connection knows of whoever is at its other end.
 *
 * @param transport {@code tcp}, {@code websocket}, {@code http}, {@code node} or
 * {@code local}
 * @param address the caller's address, if known
 * @param openModules the modules that its listener opens to everyone
 * @param identity who has logged in
 */
public record Requester(String transport, @Nullable InetSocketAddress address, Set<String> openModules,
		Identity identity) {

	public Requester as(Identity identity) {
		return new Requester(this.transport, this.address, this.openModules, identity);
	}

	/** Returns the address as a key for rates. One IPv6 host commonly has a whole /64. */
	String network() {
		InetAddress host = (this.address != null) ? this.address.getAddress() : null;
		if (host == null) {
			return (this.address != null) ? this.address.getHostString() : "unknown";
		}
		return (host instanceof Inet6Address) ? HexFormat.of().formatHex(host.getAddress(), 0, 8)
				: host.getHostAddress();
	}

}
