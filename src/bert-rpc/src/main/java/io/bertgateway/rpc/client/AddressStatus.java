package io.bertgateway.rpc.client;

import org.jspecify.annotations.Nullable;

/**
 * What a client knows of one of its addresses.
 *
 * @param address the address, without any query
 * @param failure why it is passed over, or {@code null} if it is not known to be down
 * @param connections the open connections
 * @param inFlight the requests on them
 * @param queued the requests that wait for a connection
 */
public record AddressStatus(String address, @Nullable String failure, int connections, int inFlight, int queued) {

	/** Tells whether the address takes its share of the requests. */
	public boolean isUp() {
		return this.failure == null;
	}

}
