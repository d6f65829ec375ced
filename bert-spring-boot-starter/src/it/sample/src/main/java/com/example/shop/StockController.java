package com.example.shop;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class StockController {

	private final Inventory inventory;

	StockController(Inventory inventory) {
		this.inventory = inventory;
	}

	@GetMapping("/stock/{sku}")
	Inventory.Stock stock(@PathVariable String sku) {
		return this.inventory.stockOf(sku);
	}

}
