package io.bertgateway.rpc.internal.conversation;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.exchange.RequestStream;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * A packet between its arrival and its admission. It owns its lease and its stream.
 *
 * @param id its Id, if it was wrapped
 * @param request what it asks
 * @param lease what its terms hold
 * @param text whether it came as base64
 * @param version2 whether its first byte was 132
 * @param stream the byte stream that follows it
 */
record Arrival(@Nullable Term id, Request request, Lease lease, boolean text, boolean version2,
		@Nullable RequestStream stream) {

	Arrival replacedBy(@Nullable Term id, Request other) {
		return new Arrival(id, other, this.lease, this.text, this.version2, this.stream);
	}

	Arrival refusedWith(BertError error) {
		return replacedBy(this.id, new Request.Invalid(error));
	}

	Arrival followedBy(RequestStream stream) {
		return new Arrival(this.id, this.request, this.lease, this.text, this.version2, stream);
	}

	void discard() {
		this.lease.close();
		if (this.stream != null) {
			this.stream.discard();
		}
	}

}
