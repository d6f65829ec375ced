package io.bertgateway.jackson;

import java.lang.ref.Reference;
import java.util.List;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.ValueInstantiationException;

import io.bertgateway.core.Term;

/**
 * A well-formed term does not fit the Java type that it is read as. The message is one
 * short line that can be shown to whoever sent the term:
 * {@code expected an integer at items[1].quantity, found many}.
 */
public final class BertBindingException extends MismatchedInputException {

	private static final long serialVersionUID = 1L;

	private static final int MAX_TERM_LENGTH = 80;

	private static final int MAX_PROBLEM_LENGTH = 240;

	private static final int MAX_NAME_LENGTH = 40;

	private static final int STEPS_AT_EACH_END = 4;

	private static final Pattern PLAIN_NAME = Pattern.compile("\\w{1," + MAX_NAME_LENGTH + "}");

	private final String beforePath;

	private final String afterPath;

	private BertBindingException(String beforePath, String afterPath) {
		super(null, beforePath + afterPath);
		this.beforePath = beforePath;
		this.afterPath = afterPath;
	}

	static BertBindingException expected(String expected, @Nullable Term found) {
		return expectedButFound(expected,
				(found != null) ? Struct.nameFirst(found).toString(MAX_TERM_LENGTH) : "nothing");
	}

	static BertBindingException expectedButFound(String expected, String found) {
		return new BertBindingException("expected " + expected, ", found " + found);
	}

	/** Restates a failure whose own message may quote any amount of the input. */
	static BertBindingException from(RuntimeException failure) {
		String problem = "cannot bind the value";
		Throwable reason = failure;
		if (failure instanceof ValueInstantiationException creation && creation.getCause() != null) {
			problem = "cannot create " + creation.getType().getRawClass().getSimpleName();
			reason = creation.getCause();
		}
		String detail = (reason instanceof JacksonException jackson) ? jackson.getOriginalMessage()
				: reason.getMessage();
		BertBindingException restated = new BertBindingException(problem,
				": " + oneLine((detail != null) ? detail : reason.getClass().getSimpleName()));
		if (failure instanceof JacksonException jackson) {
			List<Reference> steps = jackson.getPath();
			for (int i = steps.size() - 1; i >= 0; i--) {
				restated.prependPath(steps.get(i));
			}
		}
		restated.initCause(failure);
		return restated;
	}

	private static String oneLine(String text) {
		StringBuilder line = new StringBuilder();
		text.codePoints()
			.limit(MAX_PROBLEM_LENGTH)
			.map((c) -> (Character.isISOControl(c) || Character.isWhitespace(c)) ? ' ' : c)
			.forEach(line::appendCodePoint);
		return (line.length() < text.length()) ? line + "..." : line.toString();
	}

	@Override
	public String getOriginalMessage() {
		return _buildMessage();
	}

	@Override
	protected String _buildMessage() {
		List<Reference> steps = getPath();
		if (steps.isEmpty()) {
			return this.beforePath + this.afterPath;
		}
		int size = steps.size();
		String path = (size <= 2 * STEPS_AT_EACH_END) ? describe(steps) : describe(steps.subList(0, STEPS_AT_EACH_END))
				+ "..." + describe(steps.subList(size - STEPS_AT_EACH_END, size));
		return this.beforePath + " at " + path + this.afterPath;
	}

	private static String describe(List<Reference> steps) {
		StringBuilder path = new StringBuilder();
		for (Reference step : steps) {
			String name = step.getPropertyName();
			if (name == null) {
				path.append('[').append(step.getIndex()).append(']');
			}
			else if (PLAIN_NAME.matcher(name).matches()) {
				path.append(path.isEmpty() ? "" : ".").append(name);
			}
			else {
				path.append('[').append(Term.binary(name).toString(MAX_NAME_LENGTH)).append(']');
			}
		}
		return path.toString();
	}

}
