package io.bertgateway.rpc.internal.protocol;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;

/** What a client sends. */
public sealed interface Request {

	/** Tells whether this gets an answer of its own. */
	default boolean isAnswered() {
		return this instanceof Call || this instanceof Cast || this instanceof Subscribe || this instanceof Invalid;
	}

	/**
	 * Returns this if it asks for a function. Before Java 23, {@code instanceof} an
	 * interface writes to a cache that all threads share, which slows every call.
	 */
	default @Nullable Invocation asInvocation() {
		return null;
	}

	/** A request for a function. */
	sealed interface Invocation extends Request {

		@Override
		default Invocation asInvocation() {
			return this;
		}

		AtomTerm module();

		AtomTerm function();

		List<Term> arguments();

	}

	/** {@code {call, Module, Function, Args}}. */
	record Call(AtomTerm module, AtomTerm function, List<Term> arguments) implements Invocation {
	}

	/** {@code {cast, Module, Function, Args}}. */
	record Cast(AtomTerm module, AtomTerm function, List<Term> arguments) implements Invocation {
	}

	/** {@code {subscribe, Module, Function, Args, Credit}}, always wrapped. */
	record Subscribe(AtomTerm module, AtomTerm function, List<Term> arguments, long credit) implements Invocation {
	}

	/** {@code {more, Credit}}, always wrapped. */
	record More(long credit) implements Request {
	}

	/** {@code {cancel}}, always wrapped. */
	record Cancel() implements Request {
	}

	/** {@code {ping}}, always wrapped. */
	record Ping() implements Request {
	}

	/** What is no request, and is answered with this error. */
	record Invalid(BertError error) implements Request {
	}

	/** {@code {info, Command, Options}}, which modifies the next request. */
	sealed interface Info extends Request {

	}

	/** {@code {info, priority, [low | high]}}. */
	record Priority(boolean low) implements Info {
	}

	/** {@code {info, dialect, [Name]}}. */
	record UseDialect(Dialect dialect) implements Info {
	}

	/** {@code {info, cache, []}}, or with {@code {validation, Token}}. */
	record Cache(@Nullable Term validation) implements Info {
	}

	/** {@code {info, callback, [{service, <<"host:port">>}, {mfa, M, F, Args}]}}. */
	record Callback(String service, String module, String function, List<Term> arguments) implements Info {
	}

	/** {@code {info, stream, []}}: chunks follow the next request. */
	record Stream() implements Info {
	}

	/** {@code {info, trace, [{Name, Value}]}}. Names are read in lower case. */
	record Trace(Map<String, String> headers) implements Info {
	}

	/** An info packet that means nothing to a gateway. */
	record OtherInfo(Term packet) implements Info {

		/** Returns a packet that is written as it is given, whatever its command. */
		public static OtherInfo of(String command, List<Term> options) {
			return new OtherInfo(Shapes.info(command, options));
		}

	}

	/** A bad info packet, whose error takes the place of the next request's answer. */
	record BadInfo(BertError error) implements Info {
	}

}
