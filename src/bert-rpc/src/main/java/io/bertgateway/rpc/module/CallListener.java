package io.bertgateway.rpc.module;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/**
 * Is told of every call and cast, refused ones and logins included. It runs on any thread
 * and must not block. The arguments of {@code Auth.auth} are secrets.
 */
@FunctionalInterface
public interface CallListener {

	/** The gateway takes the call up. */
	default void started(BertCall call) {
	}

	/** The call has been answered or given up, or the work of a cast is over. */
	void ended(BertCall call, @Nullable BertError error);

}
