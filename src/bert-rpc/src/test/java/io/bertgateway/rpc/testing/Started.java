package io.bertgateway.rpc.testing;

import java.util.ArrayDeque;
import java.util.Deque;

/** What a test has started, which is closed in reverse order. */
public final class Started {

	private final Deque<AutoCloseable> resources = new ArrayDeque<>();

	public <T extends AutoCloseable> T keep(T resource) {
		this.resources.push(resource);
		return resource;
	}

	public void close() throws Exception {
		while (!this.resources.isEmpty()) {
			this.resources.pop().close();
		}
	}

}
