package io.bertgateway.spring.module;

import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Takes back what a function on an event loop has put into the MDC. */
final class KeptLogContext implements Surrounding {

	@Override
	public Runnable enter() {
		Map<String, String> before = MDC.getCopyOfContextMap();
		return isEmpty(before) ? KeptLogContext::clear : () -> MDC.setContextMap(before);
	}

	// Clearing would make the next call pay for a new thread-local entry.
	private static void clear() {
		if (!isEmpty(MDC.getCopyOfContextMap())) {
			MDC.clear();
		}
	}

	private static boolean isEmpty(@Nullable Map<String, String> entries) {
		return entries == null || entries.isEmpty();
	}

}
