package io.bertgateway.rpc.internal.peer;

import java.util.List;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.CallMemory;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.TermSize;

/**
 * What a gateway's call may hold on its way to an upstream, a node or a worker and back.
 * The client finds it in Reactor's context, under this class.
 *
 * @param call the memory of the call
 * @param share the peer's part of the budget
 */
public record PeerMemory(CallMemory call, Budget share) {

	/** For a request that no gateway forwards. */
	public static final PeerMemory UNLIMITED = new PeerMemory(CallMemory.NONE, Budget.UNLIMITED);

	/**
	 * Returns the memory of a {@code BertCall} that is about to wait for a peer.
	 * @throws BertServerException if too much waits for that peer already
	 */
	public static PeerMemory admit(Object call, Object peer) {
		CallMemory memory = CallMemory.of(call);
		PeerMemory admitted = new PeerMemory(memory, memory.shareOf(peer));
		if (!memory.tryQueueFor(peer)) {
			throw BertRpcException.of(admitted.refuse("more requests to this module"));
		}
		return admitted;
	}

	/**
	 * Returns the least that these arguments take when they are written, if it counts.
	 */
	public long estimate(List<Term> arguments) {
		return (this.share != Budget.UNLIMITED) ? TermSize.atLeast(Term.list(arguments), Integer.MAX_VALUE) : 0;
	}

	/**
	 * Gives a request's lease the size that it needs.
	 * @throws BertServerException if there is no room
	 */
	public void resizeRequest(Lease lease, long bytes) {
		if (!lease.tryResize(bytes)) {
			throw BertRpcException.of(refuse("forwarding this request"));
		}
	}

	/** Reports that there was no room for something, and returns the caller's error. */
	public BertError refuse(String what) {
		this.call.reportNoRoom();
		return BertError.server(503, "The gateway has no room for " + what + " (bert.gateway.limits.max-buffered)");
	}

}
