package io.bertgateway.app.demo;

import org.springframework.context.annotation.Profile;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** The same sum, behind a login. */
@BertModule
@Profile("demo")
class CalcPrivate {

	@BertFunction
	Number sum(Number x, Number y) {
		return Sums.of(x, y);
	}

}
