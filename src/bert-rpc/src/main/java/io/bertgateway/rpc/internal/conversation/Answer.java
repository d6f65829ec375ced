package io.bertgateway.rpc.internal.conversation;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/**
 * The encoded end of a request.
 *
 * @param info an info packet that goes first
 * @param message the answer; empty if nothing is left to say
 * @param error what it reports, if it is an error
 * @param closes whether the connection ends after it
 */
@SuppressWarnings("ArrayRecordComponent") // Answers are never compared.
record Answer(byte @Nullable [] info, byte[] message, @Nullable BertError error, boolean closes) {

	static final Answer NONE = of(new byte[0]);

	static Answer of(byte[] message) {
		return new Answer(null, message, null, false);
	}

	int size() {
		return this.message.length + ((this.info != null) ? this.info.length : 0);
	}

}
