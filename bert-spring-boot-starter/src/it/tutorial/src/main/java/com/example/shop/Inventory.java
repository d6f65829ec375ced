package com.example.shop;

import java.util.Map;
import java.util.NoSuchElementException;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

@BertModule
class Inventory {

	private final Map<String, Integer> shelves = Map.of("tea", 12, "coffee", 0);

	@BertFunction
	Stock stockOf(String sku) {
		Integer onHand = this.shelves.get(sku);
		if (onHand == null) {
			throw new NoSuchElementException("We do not sell " + sku);
		}
		return new Stock(sku, onHand);
	}

	record Stock(String sku, int onHand) {
	}

}
