package io.bertgateway.rpc.internal.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;

/** Reads and writes the info packets of clients. */
final class InfoPackets {

	private static final int MAX_NAME_LENGTH = 300;

	private static final int MAX_TRACE_HEADERS = 64;

	private static final int MAX_TRACE_VALUE = 8192;

	private InfoPackets() {
	}

	static Request.Info read(TupleTerm packet) {
		if (packet.size() != 3 || !(packet.get(1) instanceof AtomTerm command)) {
			return bad("Expected {info, Command, Options}, with an atom and a list");
		}
		List<Term> options = Shapes.elementsOf(packet.get(2));
		if (command.isAtom("priority")) {
			// Ernie's code wants [low], and its README shows low.
			return priority((options != null && options.size() == 1) ? options.get(0) : packet.get(2));
		}
		if (options == null) {
			return bad("The options of an info packet must be a list");
		}
		return switch (command.name()) {
			case "dialect" -> dialect(options);
			case "cache" -> cache(options, packet);
			case "callback" -> callback(options);
			case "stream" -> new Request.Stream();
			case "trace" -> trace(options);
			default -> new Request.OtherInfo(packet);
		};
	}

	private static Request.Info priority(Term priority) {
		return (priority.isAtom("low") || priority.isAtom("high")) ? new Request.Priority(priority.isAtom("low"))
				: bad("A priority is high or low");
	}

	private static Request.Info dialect(List<Term> options) {
		String name = (options.size() == 1) ? nameOf(options.get(0)) : null;
		Dialect dialect = (name != null) ? Dialect.named(name).orElse(null) : null;
		return (dialect != null) ? new Request.UseDialect(dialect)
				: bad("Expected {info, dialect, [Name]}, with one of " + Dialect.builtIn());
	}

	private static Request.Info cache(List<Term> options, Term packet) {
		// Python's bertrpc sends a flat list, and could not read the answer to one.
		if (options.size() == 2 && options.get(0).isAtom("validation")) {
			return new Request.OtherInfo(packet);
		}
		Term token = Shapes.valueOf(options, "validation");
		if (!options.stream().allMatch(TupleTerm.class::isInstance)
				|| (token != null && !(token instanceof BinaryTerm))) {
			return bad("Expected {info, cache, []} or {info, cache, [{validation, Binary}]}");
		}
		return new Request.Cache(token);
	}

	private static Request.Info callback(List<Term> options) {
		Term service = Shapes.valueOf(options, "service");
		TupleTerm mfa = Shapes.findOption(options, "mfa", 4);
		String address = (service != null) ? nameOf(service) : null;
		List<Term> arguments = (mfa != null) ? Shapes.elementsOf(mfa.get(3)) : null;
		if (address == null || mfa == null || arguments == null || !(mfa.get(1) instanceof AtomTerm module)
				|| !(mfa.get(2) instanceof AtomTerm function)) {
			return bad("Expected {info, callback, [{service, <<\"host:port\">>}, {mfa, Module, Function, Args}]}");
		}
		return new Request.Callback(address, module.name(), function.name(), arguments);
	}

	private static Request.Info trace(List<Term> options) {
		Map<String, String> headers = new LinkedHashMap<>();
		for (Term option : options) {
			boolean pair = option instanceof TupleTerm tuple && tuple.size() == 2;
			String name = pair ? headerText(option.asTuple().get(0), MAX_NAME_LENGTH) : null;
			String value = pair ? headerText(option.asTuple().get(1), MAX_TRACE_VALUE) : null;
			if (name == null || value == null || options.size() > MAX_TRACE_HEADERS) {
				return bad("Expected {info, trace, [{Name, Value}]}, with at most " + MAX_TRACE_HEADERS
						+ " pairs of binaries that an HTTP header could hold");
			}
			headers.put(name.toLowerCase(Locale.ROOT), value);
		}
		return new Request.Trace(Collections.unmodifiableMap(headers));
	}

	// A tracer passes these on in headers and logs.
	private static @Nullable String headerText(Term term, int maxLength) {
		String text = (term instanceof BinaryTerm binary && binary.size() <= maxLength) ? binary.textOrNull() : null;
		return (text != null
				&& text.chars().allMatch((character) -> character == '\t' || (character >= ' ' && character <= '~')))
						? text : null;
	}

	private static @Nullable String nameOf(Term term) {
		if (term instanceof BinaryTerm binary && binary.size() <= MAX_NAME_LENGTH) {
			return binary.textOrNull();
		}
		if (term instanceof ListTerm list && list.size() <= MAX_NAME_LENGTH && list.isText()) {
			return list.text();
		}
		return (term instanceof AtomTerm atom) ? atom.name() : null;
	}

	private static Request.Info bad(String detail) {
		return new Request.BadInfo(BertError.protocol(400, detail));
	}

	static Term toTerm(Request.Info info) {
		if (info instanceof Request.Priority priority) {
			return Shapes.info("priority", List.of(Term.atom(priority.low() ? "low" : "high")));
		}
		if (info instanceof Request.UseDialect use) {
			return Shapes.info("dialect", List.of(Term.atom(use.dialect().name())));
		}
		if (info instanceof Request.Cache cache) {
			Term token = cache.validation();
			return Shapes.info("cache", (token != null) ? List.of(Shapes.option("validation", token)) : List.of());
		}
		if (info instanceof Request.Callback callback) {
			return Shapes.info("callback",
					List.of(Shapes.option("service", Term.binary(callback.service())),
							Term.tuple(Term.atom("mfa"), Term.atom(callback.module()), Term.atom(callback.function()),
									Term.list(callback.arguments()))));
		}
		if (info instanceof Request.Trace trace) {
			List<Term> headers = new ArrayList<>();
			trace.headers().forEach((name, value) -> headers.add(Term.tuple(Term.binary(name), Term.binary(value))));
			return Shapes.info("trace", headers);
		}
		if (info instanceof Request.OtherInfo other) {
			return other.packet();
		}
		if (info instanceof Request.Stream) {
			return Shapes.info("stream", List.of());
		}
		throw new IllegalArgumentException("A bad info packet cannot be written");
	}

}
