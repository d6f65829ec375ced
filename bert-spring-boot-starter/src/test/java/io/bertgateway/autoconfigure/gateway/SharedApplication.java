package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationContext;

import io.bertgateway.rpc.testing.RawClient;

/** An application without a web server, which all tests of a class share. */
final class SharedApplication implements BeforeAllCallback, AfterAllCallback {

	private final List<Class<?>> beans;

	private final String[] properties;

	private StartedApplication started;

	SharedApplication(List<Class<?>> beans, String... properties) {
		this.beans = beans;
		this.properties = properties;
	}

	@Override
	public void beforeAll(ExtensionContext context) {
		this.started = new StartedApplication(WebApplicationType.NONE, this.beans, this.properties);
	}

	@Override
	public void afterAll(ExtensionContext context) throws IOException {
		if (this.started != null) {
			this.started.close();
		}
	}

	ApplicationContext context() {
		return this.started.context;
	}

	int port() {
		return this.started.server().getPort();
	}

	RawClient connect() {
		try {
			return this.started.tcp();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
