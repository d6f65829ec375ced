package io.bertgateway.app.demo;

import org.springframework.context.annotation.Profile;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** A sum that anyone may ask for. */
@BertModule
@Profile("demo")
class CalcPublic {

	@BertFunction
	Number sum(Number x, Number y) {
		return Sums.of(x, y);
	}

}
