package com.example.shop;

import io.bertgateway.spring.annotation.BertExchange;

/** The inventory of another shop. */
@BertExchange("Inventory")
interface Depot {

	Inventory.Stock stockOf(String sku);

}
