package io.bertgateway.rpc.node.internal.listener;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/**
 * What a node has sent in one piece, without the length before it.
 *
 * @param bytes all of it, or only its start if it was refused
 * @param refusal why it could not be taken whole
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Frame(byte[] bytes, @Nullable BertError refusal) {

	boolean isTick() {
		return this.bytes.length == 0;
	}

}
