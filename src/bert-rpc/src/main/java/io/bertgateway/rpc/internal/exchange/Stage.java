package io.bertgateway.rpc.internal.exchange;

import io.bertgateway.rpc.module.BertResult;

/**
 * How far an exchange has come. It only ever moves down this list, and may skip stages.
 */
sealed interface Stage {

	/** Admitted. Whichever thread moves it on runs the call. */
	Stage WAITING = new Waiting();

	Stage RUNNING = new Running();

	Stage ENDED = new Ended();

	/** Its turn has not come. */
	record Waiting() implements Stage {
	}

	/** The dispatcher has it. */
	record Running() implements Stage {
	}

	/** The function has given a series, which the loop has yet to subscribe to. */
	record Returned(BertResult series) implements Stage {
	}

	/** The series is on its way to the peer. */
	record Relaying(Relay<?, ?> relay) implements Stage {
	}

	/** The answer is encoded, and waits to be sent. */
	record Answered(Conclusion conclusion) implements Stage {
	}

	/** Sent or given up. It holds nothing. */
	record Ended() implements Stage {
	}

}
