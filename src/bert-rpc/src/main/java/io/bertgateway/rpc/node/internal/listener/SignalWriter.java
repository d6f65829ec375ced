package io.bertgateway.rpc.node.internal.listener;

import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

import io.netty.channel.Channel;

import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.transport.OutputQueue;
import io.bertgateway.rpc.node.internal.Signal;

/** Puts frames into a connection's output. */
final class SignalWriter {

	/** Up to here, a copy is cheaper than a second piece in the queue. */
	private static final int SMALL = 1024;

	private final OutputQueue output;

	private final Budget budget;

	private final Channel channel;

	private final BooleanSupplier peerReads;

	private boolean muted;

	SignalWriter(OutputQueue output, Budget budget, Channel channel, BooleanSupplier peerReads) {
		this.output = output;
		this.budget = budget;
		this.channel = channel;
		this.peerReads = peerReads;
	}

	void tick() {
		write(new byte[Signal.HEADER]);
	}

	void write(Signal signal) {
		write(signal.toFrame());
	}

	/**
	 * Writes a signal whose payload ends in a term that is already encoded.
	 * @param start the payload before that term
	 * @param term its bytes, with a version byte that is left out
	 * @param lease what those hold, which is taken over
	 */
	void write(Signal signal, byte[] start, byte[] term, Lease lease) {
		int length = term.length - 1;
		byte[] control = signal.startFrame(start.length + length);
		boolean small = length <= SMALL;
		ByteBuffer head = ByteBuffer.allocate(control.length + start.length + (small ? length : 0))
			.put(control)
			.put(start);
		if (this.muted) {
			lease.close();
		}
		else if (small) {
			lease.forceGrow((long) control.length + start.length);
			this.output.body(head.put(term, 1, length).array(), lease);
		}
		else {
			this.output.body(head.array(), Lease.force(this.budget, head.capacity()));
			this.output.body(ByteBuffer.wrap(term, 1, length), lease);
		}
	}

	/** These cannot be refused, so a node that lets them fill the budget has to go. */
	private void write(byte[] frame) {
		if (this.muted) {
			return;
		}
		Lease lease = this.peerReads.getAsBoolean() ? Lease.force(this.budget, frame.length)
				: Lease.tryOf(this.budget, frame.length);
		if (lease != null) {
			this.output.body(frame, lease);
		}
		else {
			mute();
			this.channel.close();
		}
	}

	/** Drops all that follows. */
	void mute() {
		this.muted = true;
	}

}
