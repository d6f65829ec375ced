package io.bertgateway.rpc.module;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * A request on its way to a function. Only the gateway implements this interface.
 */
public interface BertCall {

	/** Returns how the caller asked. */
	Kind kind();

	/** Returns the module's name on the wire. */
	String module();

	/** Returns the function's name on the wire. */
	String function();

	/** Returns the arguments as the caller sent them. */
	List<Term> arguments();

	/** Returns the dialect that the arguments follow, and that the result must. */
	Dialect dialect();

	/** Returns who is calling. */
	Identity identity();

	/** Returns the caller's address, if the transport knows one. */
	@Nullable InetSocketAddress remoteAddress();

	/** Tells whether the caller sent Ernie's {@code {info, priority, [low]}}. */
	boolean lowPriority();

	/** Tells whether this is a cast whose result goes to a callback. */
	boolean hasCallback();

	/** Returns the request's byte stream, which can be read once, if it has one. */
	@Nullable Flux<ByteBuffer> input();

	/** Returns how long the call has waited and worked. */
	CallClock clock();

	/** Returns values that interceptors and modules share for the length of the call. */
	Map<String, Object> attributes();

	/**
	 * Returns a copy with another function name, for a module that delegates. It does not
	 * change which function the gateway has chosen.
	 */
	BertCall withFunction(String function);

	/** Returns a copy with as many other arguments. */
	BertCall withArguments(List<Term> arguments);

	/** Returns the function as messages name it, such as {@code Demo.greet/1}. */
	default String describe() {
		return module() + "." + Term.atom(function()) + "/" + arguments().size();
	}

	/**
	 * The ways to ask for a function.
	 */
	enum Kind {

		/** The caller waits for one answer. */
		CALL,

		/** The caller does not wait for the work. */
		CAST,

		/** The caller takes values as they come. */
		SUBSCRIBE

	}

}
