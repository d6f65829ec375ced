package io.bertgateway.rpc.internal.peer;

import java.time.Duration;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Lease;

/** The memory of one answer from a peer: first its bytes, and then its terms. */
public final class AnswerLease implements AutoCloseable {

	/** The pause between attempts of an answer that waits for room. */
	public static final Duration RETRY = Duration.ofMillis(5);

	/** The longest that an answer waits for room, if it holds up no other. */
	public static final Duration PATIENCE = Duration.ofSeconds(10);

	/** A message up to this size is read and handed on at once, without a lease. */
	public static final int SMALL_MESSAGE = 16 * 1024;

	/** So are terms that take up to this much heap. */
	public static final int SMALL_TERMS = 64 * 1024;

	/** A reader reserves heap in steps of this size. */
	private static final int READER_MARGIN = 64 * 1024;

	private final PeerMemory memory;

	private final Lease lease;

	private long bytes;

	private long terms;

	public AnswerLease(PeerMemory memory) {
		this.memory = memory;
		this.lease = Lease.empty(memory.share());
	}

	/**
	 * Leases an array of this length, and as much again for its terms: answers that had
	 * room for their bytes alone would keep each other from being read.
	 */
	public boolean tryReserve(long length) {
		if (!this.lease.tryResize(reservation(length))) {
			return false;
		}
		this.bytes = length;
		return true;
	}

	/** Tells whether waiting could bring room for a message of this length. */
	public boolean isWorthWaiting(long length) {
		return this.memory.share().couldHold(reservation(length));
	}

	private static long reservation(long length) {
		return 2 * length + READER_MARGIN;
	}

	/**
	 * Leases the heap of terms that are about to be made.
	 * @throws BertServerException if there is no room
	 */
	public void allocate(long heap) {
		this.terms += heap;
		long missing = this.bytes + this.terms - this.lease.size();
		if (missing > 0 && this.terms > SMALL_TERMS && !this.lease.tryGrow(missing)) {
			throw BertRpcException.of(refuse());
		}
	}

	/** Gives up, and returns the caller's error. */
	public BertError refuse() {
		close();
		return this.memory.refuse("the answer");
	}

	/** Gives back all but the terms, which stay leased until the call is over. */
	public void keepTerms() {
		Lease kept = Lease.empty(this.memory.share());
		this.lease.shrink(this.lease.size() - this.terms);
		kept.absorb(this.lease);
		this.memory.call().keep(kept);
	}

	@Override
	public void close() {
		this.lease.close();
	}

}
