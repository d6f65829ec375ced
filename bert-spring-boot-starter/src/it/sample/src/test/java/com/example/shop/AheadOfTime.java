package com.example.shop;

import org.junit.jupiter.api.Test;
import org.springframework.aot.AotDetector;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.SpringProperties;

import static org.assertj.core.api.Assertions.assertThat;

/** Run by the profile {@code aot}, after {@code process-aot}. */
class AheadOfTime {

	@Test
	void oneShopCallsAnotherFromTheGeneratedCode() {
		SpringProperties.setFlag(AotDetector.AOT_ENABLED);
		try (ConfigurableApplicationContext depot = start("1");
				ConfigurableApplicationContext shop = start(depot.getEnvironment().getProperty("local.bert.port"))) {
			assertThat(shop.getBean(Depot.class).stockOf("tea")).isEqualTo(new Inventory.Stock("tea", 12));
		}
	}

	private static ConfigurableApplicationContext start(String depotPort) {
		SpringApplication application = new SpringApplication(ShopApplication.class);
		application.setMainApplicationClass(ShopApplication.class);
		return application.run("--server.port=0", "--bert.gateway.tcp.port=0", "--WAREHOUSE_TOKEN=only-for-this-test",
				"--DEPOT_ADDRESS=tcp://127.0.0.1:" + depotPort);
	}

}
