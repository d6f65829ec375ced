package io.bertgateway.autoconfigure.gateway;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

@BertModule("Calc")
class Calculator {

	@BertFunction
	long sum(long x, long y) {
		return x + y;
	}

}
