package io.bertgateway.autoconfigure.actuate;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.autoconfigure.worker.BertWorkersAutoConfiguration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Health and gauges follow the listeners and the pools. */
class BertActuatorAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class, BertWorkersAutoConfiguration.class,
				BertActuatorAutoConfiguration.class))
		.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1",
				"bert.gateway.modules[0].name=shop", "bert.gateway.modules[0].workers=2",
				"management.endpoints.web.exposure.include=bert");

	@Test
	void reportsRunningWorkersAndAListenerThatHasStopped() {
		this.runner.withPropertyValues("bert.gateway.modules[0].command=cat <&3").run((context) -> {
			MeterRegistry meters = new SimpleMeterRegistry();
			context.getBeansOfType(MeterBinder.class).values().forEach((binder) -> binder.bindTo(meters));
			await()
				.until(() -> meters.get("bert.workers").tags("module", "shop", "state", "idle").gauge().value() == 2);
			assertThat(meters.get("bert.workers.failures").functionCounter().count()).isZero();
			assertThat(meters.get("bert.server.connections").gauge().value()).isZero();
			assertThat(context.getBean(BertWorkersHealthIndicator.class).health().getDetails()).containsEntry("shop",
					"2 of 2 workers running");
			assertThat(context.getBean(BertModulesEndpoint.class).modules().toString())
				.contains("name=shop, public=false", "authorities=[MODULE_shop]");
			HealthIndicator listeners = context.getBean(BertListenersHealthIndicator.class);
			assertThat(listeners.health().getStatus().getCode()).isEqualTo("UP");
			context.getBean(BertGatewayServer.class).getListeners().get(0).stop();
			assertThat(listeners.health().getStatus().getCode()).isEqualTo("DOWN");
			context.getBean(BertGatewayServer.class).stop();
			assertThat(listeners.health().getStatus().getCode()).isEqualTo("OUT_OF_SERVICE");
		});
	}

	@Test
	void reportsAPoolWhoseWorkersKeepDying() {
		this.runner.withPropertyValues("bert.gateway.modules[0].command=false")
			.run((context) -> await().until(() -> context.getBean(BertWorkersHealthIndicator.class)
				.health()
				.getStatus()
				.getCode()
				.equals("DOWN")));
	}

}
