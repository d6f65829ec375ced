package io.bertgateway.rpc.server;

import java.util.Map;

import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;

/** Reads each figure from the part that keeps it. */
record LiveStatistics(Conversations conversations, Dispatcher dispatcher) implements GatewayStatistics {

	@Override
	public int connections() {
		return this.conversations.count();
	}

	@Override
	public long bufferedBytes() {
		return this.dispatcher.budget().used();
	}

	@Override
	public int runningCasts() {
		return this.dispatcher.casts().count();
	}

	@Override
	public long cutOffCasts() {
		return this.dispatcher.casts().cutOffCount();
	}

	@Override
	public int busyThreads() {
		return this.dispatcher.threads().busy();
	}

	@Override
	public int queuedCalls() {
		return this.dispatcher.threads().queued();
	}

	@Override
	public Map<String, Long> shortages() {
		return this.dispatcher.shortages().counts();
	}

}
