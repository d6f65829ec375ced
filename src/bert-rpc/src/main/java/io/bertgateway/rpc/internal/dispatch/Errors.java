package io.bertgateway.rpc.internal.dispatch;

import java.time.Duration;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;

/** The errors that several layers give. */
public final class Errors {

	public static final BertError SHUTTING_DOWN = BertError.server(503, "The gateway is shutting down");

	public static final BertError EXPIRED = BertError.protocol(401, "The login has expired; log in again");

	/** Is never sent: it only ends the measurement of a call that nobody waits for. */
	public static final BertError CANCELLED = BertError.protocol(499, "The caller has cancelled the call, or is gone");

	public static final BertError NO_ROOM_FOR_TERMS = noMemory("the terms of this request");

	private Errors() {
	}

	/** Returns a text followed by the property that sets the limit. */
	public static String past(String limit, String problem) {
		return problem + " (bert.gateway.limits." + limit + ")";
	}

	public static BertError of(LimitExceededException exception) {
		String problem = String.valueOf(exception.getMessage()).replace(" (" + exception.limit() + ")", "");
		return BertError.protocol(413, past(exception.limit(), problem));
	}

	public static BertError unreadable(TermException exception) {
		return (exception instanceof LimitExceededException exceeded) ? of(exceeded)
				: BertError.protocol(2, String.valueOf(exception.getMessage()));
	}

	public static BertError tooLarge(String what, long max) {
		return BertError.protocol(413, past("max-message-size", what + " has more than " + max + " bytes"));
	}

	public static BertError noMemory(String what) {
		return BertError.server(503, past("max-buffered", "The gateway has no room for " + what));
	}

	public static BertError timedOut(BertCall call, Duration timeout) {
		return BertError.server(504,
				past("call-timeout", call.describe() + " took more than " + timeout.toMillis() + " ms"));
	}

	static BertError noSuchModule(AtomTerm module) {
		return BertError.server(1, "No such module " + module);
	}

	public static BertError noSuchFunction(String function) {
		return BertError.server(2, "No such function " + function);
	}

	public static BertError needsPlainTcp(String function) {
		return BertError.protocol(400, function + " has a byte stream, which needs a plain request on TCP");
	}

}
