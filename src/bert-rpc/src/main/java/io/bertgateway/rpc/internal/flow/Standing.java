package io.bertgateway.rpc.internal.flow;

/** Which part of a shared resource a caller may use. */
public enum Standing {

	/**
	 * Has not logged in, where a login would open more. Guests together get three
	 * quarters.
	 */
	GUEST,

	/** Has logged in, or has no need to. */
	MEMBER;

	/** Returns how much of a resource all callers of this standing may hold together. */
	public long partOf(long whole) {
		return (this == GUEST) ? whole - whole / 4 : whole;
	}

}
