package io.bertgateway.rpc.internal.conversation;

/** The states of a conversation, and all the ways from one to another. */
enum ConversationState {

	/** Takes requests. */
	OPEN,

	/** Takes no more input, and answers what it has. */
	FINISHING,

	/** The gateway wants it gone: answers what it has, and refuses what comes. */
	DRAINING,

	/** Both of those. */
	DRAINING_AND_FINISHING,

	/** Holds no request any more. Its transport sends the rest. */
	ENDED,

	/** Its transport is gone. */
	CLOSED;

	/** An event that means nothing in a state leaves it as it is. */
	ConversationState after(Event event) {
		return switch (event) {
			case INPUT_ENDED -> (this == OPEN) ? FINISHING : ((this == DRAINING) ? DRAINING_AND_FINISHING : this);
			case DRAIN -> (this == OPEN) ? DRAINING : ((this == FINISHING) ? DRAINING_AND_FINISHING : this);
			case END -> (this == CLOSED) ? CLOSED : ENDED;
			case TRANSPORT_CLOSED -> CLOSED;
		};
	}

	boolean takesInput() {
		return this == OPEN || this == DRAINING;
	}

	boolean isDraining() {
		return this == DRAINING || this == DRAINING_AND_FINISHING;
	}

	boolean isOver() {
		return this == ENDED || this == CLOSED;
	}

	/** Tells whether it ends as soon as all is answered. */
	boolean isWindingDown() {
		return this != OPEN && !isOver();
	}

	enum Event {

		/** The peer has stopped sending, or is no longer listened to. */
		INPUT_ENDED,

		/** The gateway shuts down, or needs the connection's place. */
		DRAIN,

		/** All is answered, or nothing more will be. */
		END,

		TRANSPORT_CLOSED

	}

}
