package io.bertgateway.rpc.worker;

import java.util.concurrent.atomic.AtomicBoolean;

import reactor.core.publisher.MonoSink;

import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;

/**
 * A request that waits for a worker, or is with one. It is equal only to itself.
 */
final class QueuedCall {

	final BertCall call;

	final Request.Invocation request;

	final PeerMemory memory;

	private final MonoSink<BertResult> sink;

	private volatile boolean retried;

	private final AtomicBoolean over = new AtomicBoolean();

	QueuedCall(BertCall call, Request.Invocation request, PeerMemory memory, MonoSink<BertResult> sink) {
		this.call = call;
		this.request = request;
		this.memory = memory;
		this.sink = sink;
	}

	/** Notes that nobody waits for the outcome any more. */
	void abandon() {
		this.over.set(true);
	}

	/** Tells whether this is the first time that it is asked. */
	boolean mayRetry() {
		boolean first = !this.retried;
		this.retried = true;
		return first;
	}

	boolean isOver() {
		return this.over.get();
	}

	void succeed(BertResult result) {
		if (!this.over.getAndSet(true)) {
			this.sink.success(result);
		}
	}

	void fail(BertRpcException failure) {
		if (!this.over.getAndSet(true)) {
			this.sink.error(failure);
		}
	}

}
