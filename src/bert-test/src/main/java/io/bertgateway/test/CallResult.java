package io.bertgateway.test;

import java.lang.reflect.Type;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertBindingException;
import io.bertgateway.rpc.BertError;

/** The answer to a call. Each method fails the test unless the answer is of its kind. */
public final class CallResult {

	private final Request request;

	private final Values values;

	private final @Nullable Term reply;

	private final @Nullable BertError error;

	CallResult(Request request, Values values, @Nullable Term reply, @Nullable BertError error) {
		this.request = request;
		this.values = values;
		this.reply = reply;
		this.error = error;
	}

	/**
	 * Expects the term that this value is written as, so {@code 3} matches a long too.
	 */
	public void expectReply(@Nullable Object expected) {
		Term term = this.values.toTerm(expected);
		if (!term.equals(this.reply)) {
			throw Expectations.failure(this.request, "the reply " + Expectations.show(term), describe());
		}
	}

	/** Returns the reply as it was sent. */
	public Term reply() {
		if (this.reply == null) {
			throw Expectations.failure(this.request, "a reply", describe());
		}
		return this.reply;
	}

	/** Returns the reply as a Java value, for assertions of the test's own. */
	public <T> @Nullable T reply(Class<T> type) {
		return bind(type);
	}

	/** Returns the reply as a value of a generic type. */
	public <T> @Nullable T reply(ParameterizedTypeReference<T> type) {
		return bind(type.getType());
	}

	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	private <T> @Nullable T bind(Type type) {
		try {
			return (T) this.values.fromTerm(reply(), type);
		}
		catch (BertBindingException ex) {
			throw Expectations.failure(this.request, "a reply that is a " + type.getTypeName(),
					describe() + ": " + ex.getOriginalMessage());
		}
	}

	/** Expects an error such as {@code "protocol", 401}, and returns it. */
	public BertError expectError(String type, int code) {
		return Expectations.requireError(this.request, this.error, type, code, this::describe);
	}

	/** Expects that the function threw exactly this class, and returns the error. */
	public BertError expectException(Class<? extends Throwable> type) {
		if (this.error == null || !this.error.className().equals(type.getName())) {
			throw Expectations.failure(this.request, "the exception " + type.getName(), describe());
		}
		return this.error;
	}

	private String describe() {
		return (this.reply != null) ? "the reply " + Expectations.show(this.reply)
				: Expectations.show(Objects.requireNonNull(this.error));
	}

}
