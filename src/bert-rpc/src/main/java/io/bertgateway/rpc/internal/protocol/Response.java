package io.bertgateway.rpc.internal.protocol;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;

/** What a server sends. */
public sealed interface Response {

	/** Tells whether nothing more comes for the request, chunks aside. */
	default boolean isLast() {
		return !(this instanceof Info) && !(this instanceof Next);
	}

	/** {@code {reply, Result}}. */
	record Reply(Term result) implements Response {
	}

	/** {@code {noreply}}. */
	record NoReply() implements Response {
	}

	/** {@code {error, {Type, Code, Class, Detail, Backtrace}}}, or a peer's variant. */
	record Failure(BertError error) implements Response {
	}

	/** {@code {next, Item}} of a subscription. */
	record Next(Term item) implements Response {
	}

	/** {@code {done}}, the end of a subscription. */
	record Done() implements Response {
	}

	/** A term that is none of the others, and is written as it is. */
	record Other(Term packet) implements Response {
	}

	/** {@code {info, Command, Options}}, which precedes an answer. */
	sealed interface Info extends Response {

	}

	/**
	 * {@code {info, cache, Options}}.
	 *
	 * @param shared whether the access is {@code public}
	 * @param expiration the seconds as the server wrote them, if it did
	 * @param validation the token, if it sent one
	 */
	record Cache(boolean shared, @Nullable Term expiration, @Nullable Term validation) implements Info {
	}

	/** {@code {info, valid, []}}: the client's copy is still good. */
	record Valid() implements Info {
	}

	/** {@code {info, stream, []}}: chunks follow the reply. */
	record Stream() implements Info {
	}

	/** An info packet with another command. */
	record OtherInfo(Term packet) implements Info {
	}

}
