package com.example.shop;

import java.util.Map;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

@BertModule("Inventory")
class Inventory {

	private final Map<String, Integer> shelves = Map.of("tea", 12);

	@BertFunction
	Stock stockOf(String sku) {
		return new Stock(sku, this.shelves.getOrDefault(sku, 0));
	}

	record Stock(String sku, int onHand) {
	}

}
