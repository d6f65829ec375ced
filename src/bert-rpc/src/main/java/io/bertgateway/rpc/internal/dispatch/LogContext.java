package io.bertgateway.rpc.internal.dispatch;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.stream.Stream;

/**
 * The entries that logging libraries keep for each thread, if there is such a library.
 */
final class LogContext {

	private static final List<Runnable> CLEARERS = Stream
		.concat(staticMethod("org.slf4j.MDC", "clear"),
				staticMethod("org.apache.logging.log4j.ThreadContext", "clearAll"))
		.toList();

	private LogContext() {
	}

	private static Stream<Runnable> staticMethod(String className, String name) {
		try {
			return Stream.of(MethodHandleProxies.asInterfaceInstance(Runnable.class, MethodHandles.publicLookup()
				.findStatic(Class.forName(className), name, MethodType.methodType(void.class))));
		}
		catch (ReflectiveOperationException ex) {
			return Stream.empty();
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
		CLEARERS.forEach(Runnable::run);
	}

}
