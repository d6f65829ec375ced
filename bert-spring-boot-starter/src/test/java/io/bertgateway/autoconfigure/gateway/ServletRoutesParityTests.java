package io.bertgateway.autoconfigure.gateway;

import org.junit.jupiter.api.BeforeAll;
import org.springframework.boot.WebApplicationType;

/** The same guards, with the routes behind the application's own filter chain. */
class ServletRoutesParityTests extends ServletParityTests {

	@Override
	@BeforeAll
	void start() {
		start(WebApplicationType.SERVLET, BlockingBank.class, Security.class, "bert.gateway.web.enabled=true");
	}

}
