package io.bertgateway.autoconfigure.worker;

import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The properties that all pools of external workers share.
 */
@ConfigurationProperties("bert.gateway.workers")
public class WorkersProperties {

	/** Most calls that may wait for one pool. More are refused with server 503. */
	private int maxQueued = 1024;

	/**
	 * Time a worker may take over one call before it is killed. The call timeout by
	 * default.
	 */
	private @Nullable Duration hangTimeout;

	/** Time a worker gets to exit on a reload or a stop before it is killed. */
	private Duration exitGrace = Duration.ofSeconds(5);

	/** Working directory of the workers. The gateway's by default. */
	private @Nullable File directory;

	/** Modules whose workers use standard input and output, not descriptors 3 and 4. */
	private List<String> standardStreams = new ArrayList<>();

	public int getMaxQueued() {
		return this.maxQueued;
	}

	public void setMaxQueued(int maxQueued) {
		this.maxQueued = maxQueued;
	}

	public @Nullable Duration getHangTimeout() {
		return this.hangTimeout;
	}

	public void setHangTimeout(@Nullable Duration hangTimeout) {
		this.hangTimeout = hangTimeout;
	}

	public Duration getExitGrace() {
		return this.exitGrace;
	}

	public void setExitGrace(Duration exitGrace) {
		this.exitGrace = exitGrace;
	}

	public @Nullable File getDirectory() {
		return this.directory;
	}

	public void setDirectory(@Nullable File directory) {
		this.directory = directory;
	}

	public List<String> getStandardStreams() {
		return this.standardStreams;
	}

	public void setStandardStreams(List<String> standardStreams) {
		this.standardStreams = standardStreams;
	}

}
