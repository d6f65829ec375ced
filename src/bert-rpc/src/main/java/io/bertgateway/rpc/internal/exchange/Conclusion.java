package io.bertgateway.rpc.internal.exchange;

import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/**
 * What is said at the end of an exchange. It owns the leases of its messages.
 *
 * @param info an info packet that goes first
 * @param response the answer, unless all has been said
 * @param closes whether the connection ends after it
 */
record Conclusion(@Nullable EncodedResponse info, @Nullable EncodedResponse response, boolean closes) {

	static final Conclusion NOTHING = new Conclusion(null, null, false);

	static Conclusion of(EncodedResponse response) {
		return new Conclusion(null, response, false);
	}

	@Nullable BertError error() {
		return (this.response != null) ? this.response.error() : null;
	}

	int size() {
		return (this.response != null) ? this.response.bytes().length : 0;
	}

	void forEach(Consumer<EncodedResponse> action) {
		if (this.info != null) {
			action.accept(this.info);
		}
		if (this.response != null) {
			action.accept(this.response);
		}
	}

	void discard() {
		forEach((message) -> message.lease().close());
	}

}
