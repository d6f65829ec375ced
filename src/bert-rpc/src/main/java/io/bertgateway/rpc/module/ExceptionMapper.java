package io.bertgateway.rpc.module;

import io.bertgateway.rpc.BertError;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the error for an exception of a function or an interceptor. It may run on an
 * event loop and must not block.
 */
@FunctionalInterface
public interface ExceptionMapper {

	/**
	 * Returns the error, or {@code null} to leave the exception to the next mapper.
	 */
	@Nullable BertError map(Throwable exception, BertCall call);

}
