package io.bertgateway.spring.module;

import java.util.Map;

import org.slf4j.MDC;

/** Takes back what a function on an event loop has put into the MDC. */
final class KeptLogContext implements Surrounding {

	@Override
	public Runnable enter() {
		Map<String, String> before = MDC.getCopyOfContextMap();
		return (before == null || before.isEmpty()) ? MDC::clear : () -> MDC.setContextMap(before);
	}

}
