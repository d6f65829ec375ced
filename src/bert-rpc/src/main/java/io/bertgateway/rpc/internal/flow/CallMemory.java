package io.bertgateway.rpc.internal.flow;

/** How a module draws on what all callers share, for a call. Safe on any thread. */
public interface CallMemory {

	/** For work that no gateway asked for. */
	CallMemory NONE = new CallMemory() {

		@Override
		public Budget shareOf(Object owner) {
			return Budget.UNLIMITED;
		}

		@Override
		public void keep(Lease lease) {
			lease.close();
		}

	};

	/** Returns the memory of a {@code BertCall}. */
	static CallMemory of(Object call) {
		return (call instanceof CallMemory memory) ? memory : NONE;
	}

	/**
	 * Returns the part of the budget that an upstream, a node or a pool may hold for
	 * callers like this one. Its leases may outlive the call.
	 * @param owner an object that lives as long as the gateway does
	 */
	Budget shareOf(Object owner);

	/**
	 * Takes over the lease of a result, and closes it when the call is over, or now if it
	 * is.
	 */
	void keep(Lease lease);

	/**
	 * Counts what the request holds against an owner's part until the call is over, or
	 * tells that too much waits for that owner already.
	 */
	default boolean tryQueueFor(Object owner) {
		return true;
	}

	/** Logs and counts a refusal. An owner's part does not, since its leases may wait. */
	default void reportNoRoom() {
	}

	/** Returns which part of a module's own places and queue the caller may use. */
	default Standing standing() {
		return Standing.MEMBER;
	}

	/** Tells whether this is a cast, whose caller was told that it will run. */
	default boolean isPromised() {
		return false;
	}

	/** Logs and counts that the queue of a pool of workers has refused the call. */
	default void reportBusyWorkers() {
	}

	/** Logs and counts that the call finds no free connection to its upstream. */
	default void reportBusyUpstream() {
	}

}
