package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;

/**
 * The answer to a request over HTTP.
 *
 * @param status the status that belongs to it
 * @param body the term
 */
public record HttpAnswer(int status, ByteBuffer body) {

	/** Returns an error of the web layer itself. */
	public static HttpAnswer of(BertError error, Dialect dialect) {
		return new HttpAnswer(statusOf(error), ByteBuffer.wrap(BertWriter.of(dialect).write(error.toTerm())));
	}

	static int statusOf(@Nullable BertError error) {
		if (error == null) {
			return 200;
		}
		boolean isStatus = error.code() >= 400 && error.code() <= 599;
		return switch (error.type()) {
			case BertError.PROTOCOL -> isStatus ? error.code() : 400;
			case BertError.SERVER -> (error.code() == 1 || error.code() == 2) ? 404 : (isStatus ? error.code() : 500);
			case BertError.PROXY -> isStatus ? error.code() : 502;
			default -> 500;
		};
	}

}
