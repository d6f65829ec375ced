package io.bertgateway.autoconfigure.actuate;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

import io.bertgateway.autoconfigure.worker.WorkerPools;
import io.bertgateway.rpc.worker.WorkerPool;

/** Up while each pool has a worker. */
final class BertWorkersHealthIndicator implements HealthIndicator {

	private final WorkerPools pools;

	BertWorkersHealthIndicator(WorkerPools pools) {
		this.pools = pools;
	}

	@Override
	public Health health() {
		Health.Builder health = Health.up();
		for (WorkerPool pool : this.pools.getPools()) {
			WorkerPool.Status status = pool.status();
			int running = status.idle() + status.busy();
			health.withDetail(pool.name(), running + " of " + status.size() + " workers running");
			if (running == 0) {
				health.down();
			}
		}
		return health.build();
	}

}
