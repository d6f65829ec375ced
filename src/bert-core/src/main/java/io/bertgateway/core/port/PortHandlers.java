package io.bertgateway.core.port;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.core.port.ErlangPort.Answer;

/**
 * Functions by name and arity, served on a port as erlport 0.7 serves them: the message
 * {@code name} or {@code {name,Arg,...}} is answered with the bare result, with
 * {@code {error,undef}}, with {@code {error,badarg}}, or with
 * {@code {error,{exception,{Class,Message,Trace}}}}.
 *
 * @see PortWorker
 */
public final class PortHandlers {

	private static final int ANY_ARITY = -1;

	private final Map<String, Map<Integer, Handler>> handlers = new HashMap<>();

	private PortHandlers(Builder builder) {
		builder.handlers.forEach((name, arities) -> this.handlers.put(name, Map.copyOf(arities)));
	}

	public static Builder builder() {
		return new Builder();
	}

	/** Answers messages one after another, and returns when the port is closed. */
	public void serve(ErlangPort port) throws IOException {
		port.serve(this::answer, (ex) -> error("badarg"));
	}

	@Nullable Handler find(String name, int arity) {
		Map<Integer, Handler> arities = this.handlers.getOrDefault(name, Map.of());
		return arities.getOrDefault(arity, arities.get(ANY_ARITY));
	}

	private Answer answer(Term message) {
		List<Term> parts = (message instanceof TupleTerm tuple) ? tuple.elements() : List.of(message);
		if (parts.isEmpty() || !(parts.get(0) instanceof AtomTerm name)) {
			return error("badarg");
		}
		if (!this.handlers.containsKey(name.name())) {
			return error("undef");
		}
		List<Term> arguments = parts.subList(1, parts.size());
		Handler handler = find(name.name(), arguments.size());
		try {
			if (handler == null) {
				throw new IllegalArgumentException(name + " does not take " + arguments.size() + " arguments");
			}
			return new Answer(Objects.requireNonNullElse(handler.handle(arguments), Term.atom("none")),
					PortHandlers::exception);
		}
		catch (Exception | StackOverflowError | AssertionError ex) {
			return exception(ex);
		}
	}

	private static Answer error(String reason) {
		return Answer.last(Term.tuple(Term.atom("error"), Term.atom(reason)));
	}

	private static Answer exception(Throwable ex) {
		return exception(ex, Arrays.stream(ex.getStackTrace()).map(PortHandlers::frame).toList());
	}

	// A small packet gets as many of the innermost frames as fit.
	private static Answer exception(Throwable ex, List<Term> trace) {
		Term reason = Term.tuple(Term.atom(ex.getClass().getName()),
				Term.charList(Objects.toString(ex.getMessage(), "")), Term.list(trace));
		return new Answer(Term.tuple(Term.atom("error"), Term.tuple(Term.atom("exception"), reason)),
				(tooLarge) -> trace.isEmpty() ? error("emsgsize") : exception(ex, trace.subList(0, trace.size() / 2)));
	}

	private static Term frame(StackTraceElement frame) {
		return Term.tuple(Term.binary(Objects.toString(frame.getFileName(), "")), Term.integer(frame.getLineNumber()),
				Term.binary(frame.getMethodName()), Term.binary(frame.getClassName()));
	}

	/**
	 * One function.
	 */
	@FunctionalInterface
	public interface Handler {

		/** Returns the result, or null if there is none. */
		@Nullable Term handle(List<Term> arguments) throws Exception;

	}

	/**
	 * Builds {@link PortHandlers}.
	 */
	public static final class Builder {

		private final Map<String, Map<Integer, Handler>> handlers = new HashMap<>();

		private Builder() {
		}

		/** Adds a function of so many arguments. */
		public Builder add(String name, int arity, Handler handler) {
			if (arity < 0) {
				throw new IllegalArgumentException("The arity of " + name + " cannot be " + arity);
			}
			return put(name, arity, handler);
		}

		/** Adds a function for every arity that has none of its own. */
		public Builder add(String name, Handler handler) {
			return put(name, ANY_ARITY, handler);
		}

		private Builder put(String name, int arity, Handler handler) {
			if (this.handlers.computeIfAbsent(name, (key) -> new HashMap<>()).putIfAbsent(arity, handler) != null) {
				throw new IllegalArgumentException(
						"There is a handler for " + name + ((arity >= 0) ? "/" + arity : "") + " already");
			}
			return this;
		}

		public PortHandlers build() {
			return new PortHandlers(this);
		}

	}

}
