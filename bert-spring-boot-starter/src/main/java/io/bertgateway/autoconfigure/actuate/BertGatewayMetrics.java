package io.bertgateway.autoconfigure.actuate;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;

import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.GatewayStatistics;

/** Meters of what a gateway holds, and of what it lacked. */
final class BertGatewayMetrics implements MeterBinder {

	private final GatewayStatistics statistics;

	BertGatewayMetrics(Gateway gateway) {
		this.statistics = gateway.statistics();
	}

	@Override
	public void bindTo(MeterRegistry registry) {

		Gauge.builder("bert.server.connections", this.statistics::connections)
			.description("Open connections and HTTP requests under way")
			.register(registry);
		Gauge.builder("bert.server.buffered", this.statistics::bufferedBytes)
			.baseUnit(BaseUnits.BYTES)
			.description("Memory that counts against max-buffered")
			.register(registry);
		Gauge.builder("bert.server.casts", this.statistics::runningCasts)
			.description("Accepted casts that have not ended")
			.register(registry);
		Gauge.builder("bert.server.threads", this.statistics::busyThreads)
			.description("Threads in blocking functions")
			.register(registry);
		Gauge.builder("bert.server.queued", this.statistics::queuedCalls)
			.description("Calls and casts that wait for a thread")
			.register(registry);
		FunctionCounter.builder("bert.server.casts.cutoff", this.statistics, GatewayStatistics::cutOffCasts)
			.description("Accepted casts that a shutdown has cut off")
			.register(registry);
		for (String limit : this.statistics.shortages().keySet()) {
			FunctionCounter
				.builder("bert.server.shortages", this.statistics, (all) -> all.shortages().getOrDefault(limit, 0L))
				.tag("limit", limit)
				.description("Times that a shared resource had no room")
				.register(registry);
		}
	}

}
