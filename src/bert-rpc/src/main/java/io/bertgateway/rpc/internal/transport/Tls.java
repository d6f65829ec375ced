package io.bertgateway.rpc.internal.transport;

import io.netty.handler.ssl.SslProvider;

/** What a listener with TLS does before it accepts connections. */
public final class Tls {

	private Tls() {
	}

	/** Netty's first use of TLS reads from disk, which no event loop may do. */
	public static void load() {
		SslProvider.isTlsv13Supported(SslProvider.JDK);
	}

}
