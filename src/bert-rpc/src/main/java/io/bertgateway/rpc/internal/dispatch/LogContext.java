package io.bertgateway.rpc.internal.dispatch;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * The entries that logging libraries keep for each thread, if there is such a library.
 */
final class LogContext {

	private static final MethodHandle CLEAR_SLF4J = staticMethod("org.slf4j.MDC", "clear");

	private static final MethodHandle CLEAR_LOG4J = staticMethod("org.apache.logging.log4j.ThreadContext", "clearAll");

	private LogContext() {
	}

	private static MethodHandle staticMethod(String className, String name) {
		MethodType type = MethodType.methodType(void.class);
		try {
			return MethodHandles.publicLookup().findStatic(Class.forName(className), name, type);
		}
		catch (ReflectiveOperationException ex) {
			return MethodHandles.empty(type);
		}
	}

	/**
	 * Looks for the libraries now. A call's thread may be interrupted, and Log4j then
	 * fails to load for good.
	 */
	static void load() {
	}

	/** Keeps what one call has left on this thread out of the next one's log lines. */
	static void clear() {
		try {
			CLEAR_SLF4J.invokeExact();
			CLEAR_LOG4J.invokeExact();
		}
		catch (Throwable ex) {
			throw new IllegalStateException("The log's context cannot be cleared", ex);
		}
	}

}
