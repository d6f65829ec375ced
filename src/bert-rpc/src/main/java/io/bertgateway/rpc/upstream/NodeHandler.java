package io.bertgateway.rpc.upstream;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;

/**
 * Decides by Ernie's rules for native handlers whether a module on a node takes a call.
 */
final class NodeHandler {

	private static final String PREDICATE_SUFFIX = "_pred";

	/** Erlang calls this in place of any function that a module lacks. */
	private static final Export CATCH_ALL = new Export("$handle_undefined_function", 2);

	/** How long it may take until a predicate in reloaded code is noticed. */
	private static final long FRESH_NANOS = Duration.ofSeconds(5).toNanos();

	private final BertClient client;

	private final String module;

	private volatile Exports known = new Exports(Set.of(), System.nanoTime());

	NodeHandler(BertClient client, String module) {
		this.client = client;
		this.module = module;
	}

	Mono<Boolean> takes(String function, List<Term> arguments) {
		Export wanted = new Export(function, arguments.size());
		Exports exports = this.known;
		if (exports.offers(wanted) && System.nanoTime() - exports.askedAt() < FRESH_NANOS) {
			return decide(exports, wanted, arguments);
		}
		return ask().flatMap((current) -> decide(current, wanted, arguments));
	}

	private Mono<Boolean> decide(Exports exports, Export wanted, List<Term> arguments) {
		if (!exports.offers(wanted)) {
			return Mono.just(false);
		}
		String predicate = wanted.name() + PREDICATE_SUFFIX;
		if (!exports.functions().contains(new Export(predicate, wanted.arity()))) {
			return Mono.just(true);
		}
		return this.client.call(BertRequest.of(this.module, predicate, arguments)).map((verdict) -> {
			if (!verdict.isAtom("true") && !verdict.isAtom("false")) {
				throw new BertProxyException(502, predicate + "/" + wanted.arity() + " on the node returned "
						+ verdict.kind().description() + " that is neither true nor false");
			}
			return verdict.isAtom("true");
		}).onErrorReturn(NodeHandler::isUndefined, true);
	}

	/**
	 * A module that the node lacks is asked all the same, so that the error names it: a
	 * wrong name or a missing code path should not pass for a declined call.
	 */
	private Mono<Exports> ask() {
		long now = System.nanoTime();
		return this.client.call(BertRequest.of(this.module, "module_info", Term.atom("exports")).idempotent())
			.map((exports) -> new Exports(
					exports.asList().elements().stream().map(Export::of).collect(Collectors.toSet()), now))
			.doOnNext((exports) -> this.known = exports)
			.onErrorReturn(NodeHandler::isUndefined, new Exports(Set.of(CATCH_ALL), now));
	}

	private static boolean isUndefined(Throwable failure) {
		return failure instanceof BertServerException error && error.code() == 2;
	}

	private record Export(String name, int arity) {

		static Export of(Term pair) {
			return new Export(pair.asTuple().get(0).asAtom().name(), pair.asTuple().get(1).asInteger().intValue());
		}

	}

	private record Exports(Set<Export> functions, long askedAt) {

		boolean offers(Export function) {
			return this.functions.contains(function) || this.functions.contains(CATCH_ALL);
		}

	}

}
