package io.bertgateway.autoconfigure.actuate;

import io.netty.util.NetUtil;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.rpc.server.TcpListener;

/** Up while every listener that should be listening is. */
final class BertListenersHealthIndicator implements HealthIndicator {

	private final BertGatewayServer server;

	BertListenersHealthIndicator(BertGatewayServer server) {
		this.server = server;
	}

	@Override
	public Health health() {
		if (!this.server.isServing()) {
			return Health.unknown().withDetail("reason", "The gateway has no module to serve").build();
		}
		Health.Builder health = this.server.isRunning() ? Health.up() : Health.outOfService();
		for (TcpListener listener : this.server.getListeners()) {
			health.withDetail(NetUtil.toSocketAddressString(listener.address()),
					listener.isRunning() ? "listening" : "closed");
			if (this.server.isRunning() && !listener.isRunning()) {
				health.down();
			}
		}
		return health.build();
	}

}
