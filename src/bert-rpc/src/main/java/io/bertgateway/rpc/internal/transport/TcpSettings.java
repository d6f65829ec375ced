package io.bertgateway.rpc.internal.transport;

import java.util.Set;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;

/** How one listener treats its connections. The public listener describes each part. */
public record TcpSettings(Dialect dialect, Set<String> openModules, boolean proxyProtocol, boolean cachePackets,
		@Nullable Supplier<SSLEngine> tls) {
}
