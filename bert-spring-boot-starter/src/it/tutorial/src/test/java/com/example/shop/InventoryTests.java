package com.example.shop;

import io.bertgateway.test.BertTester;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

@SpringBootTest(properties = { "WAREHOUSE_TOKEN=test-token", "bert.gateway.tcp.enabled=false" })
class InventoryTests {

	@Test
	void answersOnlyTheWarehouse(@Autowired ApplicationContext context) {
		BertTester anyone = BertTester.create(context);
		anyone.call("Inventory", "stock_of", "tea").expectError("protocol", 401);

		BertTester warehouse = anyone.withToken("test-token");
		warehouse.call("Inventory", "stock_of", "tea").expectReply(new Inventory.Stock("tea", 12));
		warehouse.call("Inventory", "stock_of", "milk").expectError("user", 404);
	}

}
