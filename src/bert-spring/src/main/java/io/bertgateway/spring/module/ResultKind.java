package io.bertgateway.spring.module;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;

/** A kind of thing that a method can return, and how it becomes the caller's result. */
interface ResultKind {

	/** Returns the type of the value, or of each value. */
	ResolvableType valueType();

	default Delivery delivery() {
		return Delivery.VALUE;
	}

	/**
	 * Tells whether the function needs a thread of its own.
	 * @param declared what its annotation says
	 */
	default boolean blocking(boolean declared) {
		return declared;
	}

	/** Tells whether the method returns a holder in which the values come later. */
	default boolean deferred() {
		return false;
	}

	/** Is called on the function's thread, while the caller is known there. */
	Mono<BertResult> convert(Object result, Reply reply) throws Exception;

	/** Writes the values of one call. */
	interface Reply {

		/** Writes a value while the function's thread still knows the caller. */
		BertResult value(@Nullable Object value);

		/** Writes a value on any thread. */
		BertResult laterValue(@Nullable Object value);

		/** Writes an element of a series on any thread. */
		Term element(Object value);

		/** Returns the Reactor context that knows the caller. */
		Context context();

	}

}
