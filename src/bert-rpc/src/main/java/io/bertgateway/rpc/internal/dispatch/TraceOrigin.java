package io.bertgateway.rpc.internal.dispatch;

import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

import io.micrometer.observation.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Where the trace of a call comes from.
 *
 * @param headers finds the caller's propagation headers by their names, in any case
 * @param parent the observation of the HTTP request that carries the call, which has read
 * those headers already
 */
public record TraceOrigin(Function<String, @Nullable String> headers, @Nullable Observation parent) {

	/** The key under which Reactor's and Spring's instrumentation look for a parent. */
	public static final String CONTEXT_KEY = "micrometer.observation";

	public static final TraceOrigin NONE = new TraceOrigin((name) -> null, null);

	/** Returns the origin that a trace packet gives, whose names are in lower case. */
	public static TraceOrigin of(Map<String, String> headers) {
		return new TraceOrigin((name) -> headers.get(name.toLowerCase(Locale.ROOT)), null);
	}

}
