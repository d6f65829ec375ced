package io.bertgateway.autoconfigure.gateway;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import io.bertgateway.rpc.testing.GatewayLog;

/**
 * The gateway's warnings, also in a context that has not set up Spring Boot's logging.
 */
final class Warnings implements BeforeEachCallback, AfterEachCallback {

	private GatewayLog log;

	@Override
	public void beforeEach(ExtensionContext context) {
		this.log = new GatewayLog();
	}

	@Override
	public void afterEach(ExtensionContext context) {
		this.log.close();
	}

	String text() {
		return String.join("\n", this.log.warnings());
	}

}
