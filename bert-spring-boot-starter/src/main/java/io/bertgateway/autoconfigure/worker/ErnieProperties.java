package io.bertgateway.autoconfigure.worker;

import java.io.File;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The properties for a configuration file of Ernie's.
 */
@ConfigurationProperties("bert.gateway.ernie")
public class ErnieProperties {

	/** Ernie configuration file whose entries become modules. */
	private @Nullable File config;

	/** Whether the file's modules need no login on bert.gateway.tcp, as in Ernie. */
	private boolean openOnTcp;

	public @Nullable File getConfig() {
		return this.config;
	}

	public void setConfig(@Nullable File config) {
		this.config = config;
	}

	public boolean isOpenOnTcp() {
		return this.openOnTcp;
	}

	public void setOpenOnTcp(boolean openOnTcp) {
		this.openOnTcp = openOnTcp;
	}

}
