package io.bertgateway.autoconfigure.internal;

import org.springframework.boot.SpringBootVersion;

/** The Spring Boot that the application runs on. */
public final class BootVersion {

	private BootVersion() {
	}

	/** Tells whether it is Spring Boot 3, and with it Spring 6 and Jackson 2. */
	public static boolean isThree() {
		return String.valueOf(SpringBootVersion.getVersion()).startsWith("3.");
	}

}
