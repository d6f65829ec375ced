package io.bertgateway.rpc.internal.peer;

/** What comes before and after the buffers of one message. */
public sealed interface MessageBoundary {

	/** The length of a message that comes in chunks or fragments. */
	long UNKNOWN_LENGTH = -1;

	/**
	 * The start of a message.
	 *
	 * @param length its bytes, or {@link #UNKNOWN_LENGTH}
	 * @param reader what makes sense of them
	 */
	record Start(long length, MessageReader reader) implements MessageBoundary {
	}

	/** The end of a message. */
	record End() implements MessageBoundary {
	}

}
