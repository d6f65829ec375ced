package io.bertgateway.jackson;

import java.io.UncheckedIOException;
import java.util.function.BiFunction;

import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamWriteException;

import io.bertgateway.core.LimitExceededException;

/** Turns the codec's exceptions into Jackson's, which keep them as their cause. */
final class Failures {

	private Failures() {
	}

	static JacksonException translate(RuntimeException failure,
			BiFunction<String, Throwable, JacksonException> otherwise) {
		if (failure instanceof UncheckedIOException io) {
			return JacksonIOException.construct(io.getCause());
		}
		String message = String.valueOf(failure.getMessage());
		if (failure instanceof LimitExceededException) {
			JacksonException exceeded = new StreamConstraintsException(message);
			exceeded.initCause(failure);
			return exceeded;
		}
		return otherwise.apply(message, failure);
	}

	static JacksonException ofWriting(RuntimeException failure) {
		return translate(failure, (message, cause) -> new StreamWriteException(null, message, cause));
	}

}
