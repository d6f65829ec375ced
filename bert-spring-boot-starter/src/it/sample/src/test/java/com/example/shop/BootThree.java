package com.example.shop;

import io.bertgateway.test.BertTester;
import io.bertgateway.test.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** Run on Spring Boot 3.5 alone. */
@ExtendWith(OutputCaptureExtension.class)
class BootThree {

	@Test
	void servesEveryTransportAndSaysWhatIsMissing(CapturedOutput output) {
		try (ConfigurableApplicationContext context = SpringApplication.run(ShopApplication.class, "--server.port=0",
				"--bert.gateway.tcp.port=0", "--WAREHOUSE_TOKEN=only-for-this-test")) {
			for (Transport transport : Transport.values()) {
				BertTester.connect(context, transport)
					.withToken("only-for-this-test")
					.call("Inventory", "stock_of", "tea")
					.expectReply(new Inventory.Stock("tea", 12));
			}
			assertThat(output).contains("On Spring Boot 3, BERT Gateway adds no converters");
		}
	}

}
