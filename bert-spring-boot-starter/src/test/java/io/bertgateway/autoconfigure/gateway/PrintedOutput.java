package io.bertgateway.autoconfigure.gateway;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** What a test has logged. Spring Boot's own capture needs JUnit 6. */
final class PrintedOutput implements BeforeEachCallback, AfterEachCallback {

	private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

	private final PrintStream original = System.out;

	@Override
	public void beforeEach(ExtensionContext context) {
		System.setOut(new PrintStream(this.printed, true, StandardCharsets.UTF_8));
	}

	@Override
	public void afterEach(ExtensionContext context) {
		System.setOut(this.original);
		this.original.print(text());
	}

	String text() {
		return this.printed.toString(StandardCharsets.UTF_8);
	}

}
