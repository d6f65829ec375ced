package io.bertgateway.rpc.internal.flow;

/** Memory that a {@code Lease} draws on, and only a lease. Safe on any thread. */
public interface Budget {

	/** Counts nothing and refuses nothing, for a client outside a gateway. */
	Budget UNLIMITED = new Budget() {

		@Override
		public boolean tryTake(long bytes, long holding) {
			return true;
		}

		@Override
		public void take(long bytes) {
		}

		@Override
		public void giveBack(long bytes) {
		}

	};

	/**
	 * Takes bytes if there is room.
	 * @param holding what the taker would then hold in all; large holders are refused
	 * first
	 */
	boolean tryTake(long bytes, long holding);

	/** Tells whether a lease of this size would have room if there were no other. */
	default boolean couldHold(long bytes) {
		return true;
	}

	/** Takes bytes whether or not there is room. */
	void take(long bytes);

	void giveBack(long bytes);

}
