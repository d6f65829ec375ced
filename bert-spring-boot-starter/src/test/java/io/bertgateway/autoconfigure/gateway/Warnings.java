package io.bertgateway.autoconfigure.gateway;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The gateway's warnings, also in a context that has not set up Spring Boot's logging.
 */
final class Warnings extends Handler implements BeforeEachCallback, AfterEachCallback {

	private final Logger logger = Logger.getLogger("io.bertgateway");

	private final List<String> messages = new CopyOnWriteArrayList<>();

	@Override
	public void beforeEach(ExtensionContext context) {
		this.logger.addHandler(this);
	}

	@Override
	public void afterEach(ExtensionContext context) {
		close();
	}

	@Override
	public void publish(LogRecord entry) {
		if (entry.getLevel().equals(Level.WARNING)) {
			this.messages.add(entry.getMessage());
		}
	}

	@Override
	public void flush() {
	}

	@Override
	public void close() {
		this.logger.removeHandler(this);
	}

	String text() {
		return String.join("\n", this.messages);
	}

}
