package io.bertgateway.rpc.internal.flow;

/**
 * Chooses between two lines, so that the first goes ahead and the second is not starved.
 * Its owner guards it.
 */
public final class Precedence {

	/** How many of the first line may pass one of the second. */
	public static final int MAX_OVERTAKING = 16;

	private int overtaking;

	/** Tells whether the second line is served now, and counts the turn. */
	public boolean picksSecond(boolean firstWaits, boolean secondWaits) {
		if (firstWaits && secondWaits && ++this.overtaking <= MAX_OVERTAKING) {
			return false;
		}
		this.overtaking = 0;
		return secondWaits;
	}

}
