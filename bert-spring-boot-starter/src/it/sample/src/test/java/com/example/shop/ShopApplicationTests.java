package com.example.shop;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.codec.BertMediaTypes;
import io.bertgateway.test.BertTester;
import io.bertgateway.test.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.web.client.RestClient;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
		properties = { "bert.gateway.tcp.port=0", "WAREHOUSE_TOKEN=only-for-this-test" })
class ShopApplicationTests {

	private static final Inventory.Stock TEA = new Inventory.Stock("tea", 12);

	@Autowired
	private ApplicationContext context;

	@LocalServerPort
	private int port;

	@Test
	void theModuleNeedsItsAuthority() {
		BertTester tester = BertTester.create(this.context);
		tester.as("ada", "MODULE_Inventory").call("Inventory", "stock_of", "tea").expectReply(TEA);
		tester.as("bob").call("Inventory", "stock_of", "tea").expectError("protocol", 403);
	}

	@ParameterizedTest
	@EnumSource
	void theTokenOpensItOnEveryTransport(Transport transport) {
		BertTester tester = BertTester.connect(this.context, transport);
		tester.call("Inventory", "stock_of", "tea").expectError("protocol", 401);
		tester.withToken("only-for-this-test").call("Inventory", "stock_of", "tea").expectReply(TEA);
	}

	@Test
	void theApplicationsOwnRouteIsStillOpenAndJson() {
		assertThat(get(MediaType.ALL)).asString().isEqualTo("{\"sku\":\"tea\",\"onHand\":12}");
	}

	@Test
	void thatRouteGivesBertToThoseWhoAsk() {
		assertThat(new BertMapper().readValue(get(BertMediaTypes.BERT), Inventory.Stock.class)).isEqualTo(TEA);
	}

	private byte[] get(MediaType type) {
		return RestClient.create("http://localhost:" + this.port)
			.get()
			.uri("/stock/tea")
			.accept(type)
			.retrieve()
			.body(byte[].class);
	}

}
