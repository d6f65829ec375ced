package io.bertgateway.rpc;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;

import io.bertgateway.core.Term;

/**
 * A BERT-RPC error, {@code {error, {Type, Code, Class, Detail, Backtrace}}} on the wire.
 *
 * @param type who failed: {@link #PROTOCOL}, {@link #SERVER}, {@link #USER} or
 * {@link #PROXY}
 * @param code the kind of failure; the specification reserves 0 to 99
 * @param className the exception's class for a user error, otherwise {@code BERTError}
 * @param detail what was wrong and where
 * @param backtrace the stack, a frame an entry; often empty
 */
public record BertError(String type, int code, String className, String detail,
		List<String> backtrace) implements Serializable {

	/** The type of a request that was malformed or refused. */
	public static final String PROTOCOL = "protocol";

	/** The type of a request that the server could not run. */
	public static final String SERVER = "server";

	/** The type of a failure in the function itself. */
	public static final String USER = "user";

	/** The type of a failure to reach a worker, an upstream server or a node. */
	public static final String PROXY = "proxy";

	private static final String OWN_CLASS = "BERTError";

	public BertError {
		backtrace = List.copyOf(backtrace);
	}

	public static BertError protocol(int code, String detail) {
		return new BertError(PROTOCOL, code, OWN_CLASS, detail, List.of());
	}

	public static BertError server(int code, String detail) {
		return new BertError(SERVER, code, OWN_CLASS, detail, List.of());
	}

	public static BertError proxy(int code, String detail) {
		return new BertError(PROXY, code, OWN_CLASS, detail, List.of());
	}

	public static BertError user(int code, String className, String detail) {
		return new BertError(USER, code, className, detail, List.of());
	}

	/**
	 * Tells whether this error has the given type and code.
	 */
	public boolean is(String type, int code) {
		return this.code == code && this.type.equals(type);
	}

	/**
	 * Returns the whole answer, {@code {error, {...}}}.
	 */
	public Term toTerm() {
		List<Term> frames = this.backtrace.stream().map(BertError::text).toList();
		return Term.tuple(Term.atom("error"), Term.tuple(Term.atom(this.type), Term.integer(this.code),
				text(this.className), text(this.detail), Term.list(frames)));
	}

	// An error must always be writable, even if its text was cut inside a surrogate pair.
	private static Term text(String text) {
		return Term.binary(text.getBytes(StandardCharsets.UTF_8));
	}

}
