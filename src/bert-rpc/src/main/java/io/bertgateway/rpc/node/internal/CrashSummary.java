package io.bertgateway.rpc.node.internal;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/**
 * Says why a process crashed without showing its data. By convention a reason starts with
 * its cause, and arguments, state and stacks follow: {@code {badmatch, Value}},
 * {@code {Reason, Stack}}, {@code {Reason, {gen_server, call, Arguments}}}. So only the
 * first element is ever looked at.
 */
final class CrashSummary {

	/** These wrap another reason, and say little without it. */
	private static final Set<String> WRAPPERS = Set.of("error", "shutdown", "nocatch", "EXIT");

	/** Where Elixir's {@code inspect}, or a formatted stack, starts in a message. */
	private static final Pattern DATA = Pattern
		.compile("[\\[{\"\\n]|%[\\w.]*\\{|<<|#[\\w.]+<|~\\w|(?<!\\w)'|(?<=got:|got |given:|value:|term:)");

	private static final int MAX_MESSAGE_LENGTH = 1024;

	private static final int MAX_DEPTH = 16;

	private CrashSummary() {
	}

	static String of(Term reason) {
		String message = messageOf(reason);
		return (message != null) ? withoutData(message) : describe(reason, 0);
	}

	private static String describe(Term reason, int depth) {
		AtomTerm exception = exceptionOf(reason);
		if (exception != null) {
			String message = messageOf(reason);
			return exception.name() + ((message != null) ? ": " + withoutData(message) : "");
		}
		if (reason instanceof TupleTerm tuple && tuple.size() > 0 && depth < MAX_DEPTH) {
			return (tuple.size() == 2 && tuple.get(0) instanceof AtomTerm tag && WRAPPERS.contains(tag.name()))
					? "{" + tag + "," + describe(tuple.get(1), depth + 1) + "}" : describe(tuple.get(0), depth + 1);
		}
		return (reason instanceof AtomTerm) ? reason.toString() : reason.kind().description();
	}

	private static String withoutData(String message) {
		Matcher data = DATA.matcher(message).region(0, Math.min(message.length(), MAX_MESSAGE_LENGTH));
		int end = data.find() ? data.start() : data.regionEnd();
		return (end == message.length()) ? message : (message.substring(0, end).strip() + " ...").strip();
	}

	/** Returns the module of an Elixir exception, and null for any other term. */
	static @Nullable AtomTerm exceptionOf(Term reason) {
		return (reason instanceof MapTerm struct && AtomTerm.TRUE.equals(struct.get(Term.atom("__exception__")))
				&& struct.get(Term.atom("__struct__")) instanceof AtomTerm module) ? module : null;
	}

	/** Returns the message of an Elixir exception that has one. */
	static @Nullable String messageOf(Term reason) {
		return (exceptionOf(reason) != null && reason.asMap().get(Term.atom("message")) instanceof BinaryTerm message)
				? message.textOrNull() : null;
	}

}
