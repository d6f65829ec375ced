package io.bertgateway.rpc.internal.conversation;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Callback;

/** What the info packets before a request ask of it. */
final class Modifiers {

	private static final int MAX_SERVICE_LENGTH = 300;

	boolean lowPriority;

	@Nullable Callback callback;

	@Nullable Term validation;

	/** The first bad packet's error, which takes the place of the request's answer. */
	@Nullable BertError error;

	/** The bytes of the account that the kept parts of packets hold. */
	long charge;

	/** Whether the client has shown that it can read cache packets. */
	boolean cacheAware;

	@Nullable Dialect dialect;

	/** Applies a packet, and tells whether a part of it is kept. */
	boolean apply(Packet packet, boolean streams) {
		List<Term> fields = packet.fields;
		if (fields.size() != 3 || !(fields.get(1) instanceof AtomTerm command)) {
			return refuse("Expected {info, Command, Options}, with an atom and a list");
		}
		List<Term> options = Packet.elementsOf(fields.get(2));
		if (command.isAtom("priority")) {
			// Ernie's code wants [low], and its README shows low.
			return priority((options != null && options.size() == 1) ? options.get(0) : fields.get(2));
		}
		if (options == null) {
			return refuse("The options of an info packet must be a list");
		}
		return switch (command.name()) {
			case "dialect" -> dialect(options);
			case "cache" -> cache(options);
			case "callback" -> callback(options);
			case "stream" -> !(streams && packet.id == null) && refuse("Byte streams belong to plain requests on TCP");
			default -> false;
		};
	}

	private boolean priority(Term priority) {
		this.lowPriority = priority.isAtom("low");
		return !this.lowPriority && !priority.isAtom("high") && refuse("A priority is high or low");
	}

	private boolean dialect(List<Term> options) {
		String name = (options.size() == 1) ? textOf(options.get(0)) : null;
		this.dialect = (name != null) ? Dialect.named(name).orElse(null) : null;
		return this.dialect == null && refuse("Expected {info, dialect, [Name]}, with one of " + Dialect.builtIn());
	}

	private boolean cache(List<Term> options) {
		// Python's bertrpc sends a flat list, and could not read the answer to one.
		if (options.size() == 2 && options.get(0).isAtom("validation")) {
			return false;
		}
		Term token = option(options, "validation", 2);
		if (!options.stream().allMatch(TupleTerm.class::isInstance)
				|| (token != null && !(token.asTuple().get(1) instanceof BinaryTerm))) {
			return refuse("Expected {info, cache, []} or {info, cache, [{validation, Binary}]}");
		}
		this.cacheAware = true;
		this.validation = (token != null) ? token.asTuple().get(1) : null;
		return token != null;
	}

	private boolean callback(List<Term> options) {
		TupleTerm service = option(options, "service", 2);
		TupleTerm mfa = option(options, "mfa", 4);
		String address = (service != null) ? textOf(service.get(1)) : null;
		List<Term> arguments = (mfa != null) ? Packet.elementsOf(mfa.get(3)) : null;
		if (address == null || mfa == null || arguments == null || !(mfa.get(1) instanceof AtomTerm module)
				|| !(mfa.get(2) instanceof AtomTerm function)) {
			return refuse("Expected {info, callback, [{service, <<\"host:port\">>}, {mfa, Module, Function, Args}]}");
		}
		this.callback = new Callback(address, module.name(), function.name(), arguments);
		return true;
	}

	private static @Nullable TupleTerm option(List<Term> options, String name, int size) {
		for (Term option : options) {
			if (option instanceof TupleTerm tuple && tuple.isTagged(name, size)) {
				return tuple;
			}
		}
		return null;
	}

	private static @Nullable String textOf(Term term) {
		if (term instanceof BinaryTerm binary && binary.size() <= MAX_SERVICE_LENGTH && binary.isText()) {
			return binary.text();
		}
		if (term instanceof ListTerm list && list.size() <= MAX_SERVICE_LENGTH && list.isText()) {
			return list.text();
		}
		return (term instanceof AtomTerm atom) ? atom.name() : null;
	}

	void refuseAsTooLarge() {
		this.callback = null;
		this.validation = null;
		this.error = BertError.protocol(413, "The info packets that wait for a request are too large");
	}

	private boolean refuse(String detail) {
		if (this.error == null) {
			this.error = BertError.protocol(400, detail);
		}
		return false;
	}

}
