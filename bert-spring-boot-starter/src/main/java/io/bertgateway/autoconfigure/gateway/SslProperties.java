package io.bertgateway.autoconfigure.gateway;

import org.jspecify.annotations.Nullable;

/** TLS on one port. */
public class SslProperties {

	/** Name of the SSL bundle. Without one the port has no TLS. */
	private @Nullable String bundle;

	/** Whether to ask for a client certificate. */
	private ClientAuth clientAuth = ClientAuth.NONE;

	public @Nullable String getBundle() {
		return this.bundle;
	}

	public void setBundle(@Nullable String bundle) {
		this.bundle = bundle;
	}

	public ClientAuth getClientAuth() {
		return this.clientAuth;
	}

	public void setClientAuth(ClientAuth clientAuth) {
		this.clientAuth = clientAuth;
	}

	/** How a client certificate is asked for. */
	public enum ClientAuth {

		/** Not at all. */
		NONE,

		/** A client without one stays anonymous. */
		WANT,

		/** A client without one is refused. */
		NEED

	}

}
