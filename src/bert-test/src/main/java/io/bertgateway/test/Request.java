package io.bertgateway.test;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;

/** One use of a function. */
record Request(Caller caller, String module, String function, List<Term> arguments) {

	private static final int MAX_SHOWN = 200;

	/**
	 * Returns the packet that starts with this kind and ends with any further elements.
	 */
	Term toPacket(String kind, Term... more) {
		List<Term> packet = new ArrayList<>(
				List.of(Term.atom(kind), Term.atom(this.module), Term.atom(this.function), Term.list(this.arguments)));
		Collections.addAll(packet, more);
		return Term.tuple(packet);
	}

	/** Waits for the answers, and fails the test if they take too long. */
	<T> List<T> await(Flux<T> answers) {
		Mono<List<T>> late = Mono.error(
				() -> new AssertionError(this + " had no answer within " + this.caller.timeout().toMillis() + " ms"));
		try {
			return Objects.requireNonNull(answers.collectList().timeout(this.caller.timeout(), late).block());
		}
		catch (RuntimeException ex) {
			if (Exceptions.unwrap(ex) instanceof AssertionError failure) {
				throw failure;
			}
			throw ex;
		}
	}

	@Override
	public String toString() {
		return this.arguments.stream()
			.map((argument) -> argument.toString(MAX_SHOWN))
			.collect(Collectors.joining(", ", this.module + "." + this.function + "(", ")"));
	}
}
