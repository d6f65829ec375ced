package io.bertgateway.core.port;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.core.port.ErlangPort.Answer;

/**
 * Serves {@link PortHandlers} as BERT-RPC modules, which makes the program a worker of
 * the gateway or of Ernie. Arguments and results are terms of BERT 1.0, and a missing
 * result is {@code {bert,nil}}.
 */
public final class PortWorker {

	private static final System.Logger logger = System.getLogger(PortWorker.class.getName());

	private final Map<String, PortHandlers> modules;

	/** Creates a worker for modules by their names. */
	public PortWorker(Map<String, PortHandlers> modules) {
		this.modules = Map.copyOf(modules);
	}

	/** Serves on descriptors 3 and 4 until they are closed. */
	public void serve() throws IOException {
		try (ErlangPort port = ErlangPort.builder().dialect(Dialect.BERT).openDescriptors()) {
			serve(port);
		}
	}

	/** Answers requests one after another, and returns when the port is closed. */
	public void serve(ErlangPort port) throws IOException {
		port.serve(this::answer, (ex) -> refusal("protocol", (ex instanceof LimitExceededException) ? 413 : 2,
				String.valueOf(ex.getMessage())));
	}

	private Answer answer(Term term) {
		if (!(term instanceof TupleTerm request && (request.isTagged("call", 4) || request.isTagged("cast", 4))
				&& request.get(1) instanceof AtomTerm module && request.get(2) instanceof AtomTerm function
				&& (request.get(3) instanceof ListTerm || ComplexTypes.NIL.equals(request.get(3))))) {
			return refusal("protocol", 400, "Not a call or a cast: " + term.toString(80));
		}
		Answer answer = call(module, function, (request.get(3) instanceof ListTerm list) ? list.elements() : List.of());
		if (request.get(0).isAtom("call")) {
			return answer;
		}
		if (answer.term().asTuple().isTagged("error", 2)) {
			logger.log(System.Logger.Level.WARNING,
					() -> "A cast of " + module + ":" + function + " failed: " + answer.term().toString(500));
		}
		return Answer.last(Term.tuple(Term.atom("noreply")));
	}

	private Answer call(AtomTerm module, AtomTerm function, List<Term> arguments) {
		PortHandlers handlers = this.modules.get(module.name());
		if (handlers == null) {
			return refusal("server", 1, "No such module " + module);
		}
		PortHandlers.Handler handler = handlers.find(function.name(), arguments.size());
		if (handler == null) {
			return refusal("server", 2, "No such function " + module + ":" + function + "/" + arguments.size());
		}
		try {
			return fallible(Term.tuple(Term.atom("reply"),
					Objects.requireNonNullElse(handler.handle(arguments), ComplexTypes.NIL)));
		}
		catch (Exception | StackOverflowError | AssertionError ex) {
			List<BinaryTerm> trace = Arrays.stream(ex.getStackTrace())
				.map((frame) -> Term.binary(frame.toString()))
				.toList();
			return fallible(error("user", 601, ex.getClass().getName(), Objects.toString(ex.getMessage(), ""), trace));
		}
	}

	private static Answer fallible(Term term) {
		return new Answer(term, (ex) -> refusal("protocol", 413, String.valueOf(ex.getMessage())));
	}

	private static Answer refusal(String type, int code, String detail) {
		return Answer.last(error(type, code, "BERTError", detail, List.of()));
	}

	private static Term error(String type, int code, String errorClass, String detail, List<BinaryTerm> trace) {
		return Term.tuple(Term.atom("error"), Term.tuple(Term.atom(type), Term.integer(code), Term.binary(errorClass),
				Term.binary(detail), Term.list(trace)));
	}

}
