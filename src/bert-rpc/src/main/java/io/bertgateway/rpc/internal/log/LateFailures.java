package io.bertgateway.rpc.internal.log;

import java.util.function.Consumer;

import reactor.util.context.Context;

/**
 * Work that is cancelled often fails, if only because it was interrupted. Reactor logs
 * each such failure as an error, so anyone who hangs up could fill the log.
 */
public final class LateFailures {

	/** Has Reactor drop them in silence. It has no public constant for the key. */
	public static final Context IGNORED = Context.of("reactor.onErrorDropped.local",
			(Consumer<Throwable>) (failure) -> {
			});

	private LateFailures() {
	}

}
