package io.bertgateway.autoconfigure.console;

import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The settings of the console.
 */
@ConfigurationProperties("bert.gateway.console")
public class BertConsoleProperties {

	/**
	 * Whether to serve the console at /bert/console.
	 */
	private boolean enabled;

	public boolean isEnabled() {
		return this.enabled;
	}

	public void setEnabled(boolean enabled) {
		this.enabled = enabled;
	}

}
