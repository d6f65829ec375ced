package com.example.depot;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

import com.example.job.ReportJob;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

import static org.assertj.core.api.Assertions.assertThat;

class ReportJobTests {

	@Test
	void hasNeitherWebFluxNorReactorNettysHttp() {
		assertThat(List.of("org.springframework.web.reactive.DispatcherHandler", "reactor.netty.http.client.HttpClient"))
			.noneMatch((name) -> ClassUtils.isPresent(name, null));
	}

	@Test
	void callsAGatewayAndExits(@TempDir Path folder) throws Exception {
		try (ConfigurableApplicationContext depot = SpringApplication.run(Inventory.class, "--spring.config.name=none",
				"--bert.gateway.tcp.port=0", "--bert.gateway.tcp.address=127.0.0.1",
				"--bert.gateway.public-modules=Inventory")) {
			Path log = folder.resolve("log");
			Process job = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
					"-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), ReportJob.class.getName(),
					"--DEPOT_ADDRESS=tcp://127.0.0.1:" + depot.getEnvironment().getProperty("local.bert.port"))
				.redirectErrorStream(true)
				.redirectOutput(log.toFile())
				.start();
			try {
				assertThat(job.waitFor(90, TimeUnit.SECONDS)).as(Files.readString(log)).isTrue();
				assertThat(log).content().contains("Tea on hand: 12");
				assertThat(job.exitValue()).isZero();
			}
			finally {
				job.destroyForcibly();
			}
		}
	}

	@BertModule("Inventory")
	@EnableAutoConfiguration
	static class Inventory {

		@BertFunction
		int stockOf(String sku) {
			return sku.equals("tea") ? 12 : 0;
		}

	}

}
