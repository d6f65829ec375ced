package io.bertgateway.test;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;

/**
 * A subscription to check. Each method subscribes, and cancels once it has seen enough.
 */
public final class SubscriptionResult {

	private static final int MAX_BEFORE_ERROR = 10_000;

	private final Request request;

	private final Values values;

	private final Driver driver;

	SubscriptionResult(Request request, Values values, Driver driver) {
		this.request = request;
		this.values = values;
		this.driver = driver;
	}

	/** Expects exactly these elements, and then the end. */
	public void expectElements(@Nullable Object... expected) {
		expect(this.values.toTerms(expected), 1);
	}

	/** Expects that the elements start with these, whether or not they ever end. */
	public void expectFirst(@Nullable Object... expected) {
		List<Term> terms = this.values.toTerms(expected);
		Assert.notEmpty(terms, "Name at least one element");
		expect(terms, 0);
	}

	private void expect(List<Term> expected, int more) {
		List<Term> elements = new ArrayList<>();
		BertError error = collect(expected.size() + more, elements);
		if (error != null || !elements.equals(expected)) {
			throw Expectations.failure(this.request, describe(expected),
					describe(elements) + ((error != null) ? " and then " + Expectations.show(error) : ""));
		}
	}

	/** Expects an error, at once or within 10,000 elements, and returns it. */
	public BertError expectError(String type, int code) {
		List<Term> elements = new ArrayList<>();
		return Expectations.requireError(this.request, collect(MAX_BEFORE_ERROR, elements), type, code,
				() -> describe(elements));
	}

	private @Nullable BertError collect(int limit, List<Term> elements) {
		try {
			this.driver.subscribe(this.request, limit, elements);
			return null;
		}
		catch (BertRpcException ex) {
			return ex.error();
		}
	}

	private static String describe(List<Term> elements) {
		return elements.stream()
			.map(Expectations::show)
			.limit(100)
			.collect(Collectors.joining(", ", "the elements [", "]"));
	}

}
