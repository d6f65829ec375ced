package io.bertgateway.test;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/** The answer to a cast, which says nothing of how the function ends. */
public final class CastResult {

	private final Request request;

	private final @Nullable BertError error;

	CastResult(Request request, @Nullable BertError error) {
		this.request = request;
		this.error = error;
	}

	/** Expects {@code {noreply}}. */
	public void expectAccepted() {
		if (this.error != null) {
			throw Expectations.failure(this.request, "{noreply}", Expectations.show(this.error));
		}
	}

	/** Expects an error such as {@code "protocol", 401}, and returns it. */
	public BertError expectError(String type, int code) {
		return Expectations.requireError(this.request, this.error, type, code, () -> "{noreply}");
	}

}
