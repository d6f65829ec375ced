package io.bertgateway.autoconfigure.worker;

import java.io.File;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The properties of the access log.
 */
@ConfigurationProperties("bert.gateway.access-log")
public class AccessLogProperties {

	/** File that gets a line for each call, in Ernie's format. None by default. */
	private @Nullable File file;

	public @Nullable File getFile() {
		return this.file;
	}

	public void setFile(@Nullable File file) {
		this.file = file;
	}

}
