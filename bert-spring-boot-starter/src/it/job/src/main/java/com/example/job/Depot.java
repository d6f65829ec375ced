package com.example.job;

import io.bertgateway.spring.annotation.BertExchange;

@BertExchange("Inventory")
interface Depot {

	int stockOf(String sku);

}
