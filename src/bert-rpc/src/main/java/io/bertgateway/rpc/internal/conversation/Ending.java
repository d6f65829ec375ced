package io.bertgateway.rpc.internal.conversation;

/** Why a conversation ends. */
public enum Ending {

	/** The peer has stopped sending and has all its answers. */
	FINISHED,

	/** The peer has broken a rule. */
	REFUSED,

	/** The gateway stops, or needs the room. */
	GOING_AWAY,

	/** The peer gets no more time. What is unsent is dropped. */
	ABORTED

}
