package io.bertgateway.autoconfigure.actuate;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;

import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.server.Gateway;

/** Gauges of what a gateway holds. */
final class BertGatewayMetrics implements MeterBinder {

	private final Conversations conversations;

	BertGatewayMetrics(Gateway gateway) {
		this.conversations = gateway.internals().conversations();
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		Dispatcher dispatcher = this.conversations.dispatcher();
		Gauge.builder("bert.server.connections", this.conversations::count)
			.description("Open connections and HTTP requests under way")
			.register(registry);
		Gauge.builder("bert.server.buffered", this.conversations.budget()::used)
			.baseUnit(BaseUnits.BYTES)
			.description("Memory that counts against max-buffered")
			.register(registry);
		Gauge.builder("bert.server.casts", dispatcher.casts()::count)
			.description("Accepted casts that have not ended")
			.register(registry);
		Gauge.builder("bert.server.threads", dispatcher.threads()::busy)
			.description("Threads in blocking functions")
			.register(registry);
		Gauge.builder("bert.server.queued", dispatcher.threads()::queued)
			.description("Calls and casts that wait for a thread")
			.register(registry);
	}

}
