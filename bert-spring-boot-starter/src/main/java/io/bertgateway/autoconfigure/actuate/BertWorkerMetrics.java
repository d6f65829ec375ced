package io.bertgateway.autoconfigure.actuate;

import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

import io.bertgateway.autoconfigure.worker.WorkerPools;
import io.bertgateway.rpc.worker.WorkerPool;

/** Gauges of the worker pools, summed for each module. */
final class BertWorkerMetrics implements MeterBinder {

	private final Map<String, List<WorkerPool>> pools;

	BertWorkerMetrics(WorkerPools pools) {
		this.pools = pools.getPools().stream().collect(Collectors.groupingBy(WorkerPool::name));
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		this.pools.forEach((module, pools) -> {
			gauge("bert.workers", module, WorkerPool.Status::idle).tag("state", "idle").register(registry);
			gauge("bert.workers", module, WorkerPool.Status::busy).tag("state", "busy").register(registry);
			gauge("bert.workers.queued", module, WorkerPool.Status::queuedHigh).tag("priority", "high")
				.register(registry);
			gauge("bert.workers.queued", module, WorkerPool.Status::queuedLow).tag("priority", "low")
				.register(registry);
			// A counter holds its object weakly, and a gauge's supplier keeps this one
			// alive.
			FunctionCounter
				.builder("bert.workers.failures", this, (metrics) -> metrics.sum(module, WorkerPool.Status::failures))
				.tag("module", module)
				.register(registry);
		});
	}

	private Gauge.Builder<?> gauge(String name, String module, ToLongFunction<WorkerPool.Status> value) {
		return Gauge.builder(name, () -> sum(module, value)).tag("module", module);
	}

	private long sum(String module, ToLongFunction<WorkerPool.Status> value) {
		return this.pools.getOrDefault(module, List.of()).stream().map(WorkerPool::status).mapToLong(value).sum();
	}

}
