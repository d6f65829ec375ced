package io.bertgateway.test;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.server.Gateway;

/** Talks to a gateway without a socket, in one conversation for each request. */
final class LocalDriver implements Driver {

	private final Supplier<Gateway> gateways;

	private final boolean owned;

	/**
	 * Creates a driver.
	 * @param owned whether each gateway is made for one request, and is to be closed
	 * after it
	 */
	LocalDriver(Supplier<Gateway> gateways, boolean owned) {
		this.gateways = gateways;
		this.owned = owned;
	}

	@Override
	public Term call(Request request) {
		return converse(request, request.toPacket("call"), (answers) -> answers.take(1)).get(0).asTuple().get(1);
	}

	@Override
	public void cast(Request request) {
		converse(request, request.toPacket("cast"), (answers) -> answers.take(1));
	}

	@Override
	public void subscribe(Request request, int limit, List<Term> elements) {
		Term packet = Term.tuple(Term.atom("mux"), Term.integer(1), request.toPacket("subscribe", Term.integer(limit)));
		converse(request, packet,
				(answers) -> answers.takeWhile((answer) -> answer.asTuple().isTagged("next", 2))
					.take(limit)
					.doOnNext((next) -> elements.add(next.asTuple().get(1))));
	}

	private List<Term> converse(Request request, Term packet, Function<Flux<Term>, Flux<Term>> wanted) {
		Caller caller = request.caller();
		Term token = caller.token();
		List<Term> packets = (token == null) ? List.of(packet)
				: List.of(new Request(caller, "Auth", "auth", List.of(token)).toPacket("call"), packet);
		Gateway gateway = this.gateways.get();
		try {
			Flux<Term> answers = gateway.converse(caller.identity(), caller.dialect(),
					Flux.fromIterable(packets).concatWith(Mono.never()));
			return request.await(wanted.apply(answers.map(LocalDriver::unwrap).skip(packets.size() - 1L)));
		}
		finally {
			if (this.owned) {
				gateway.drain(caller.timeout()).block();
				gateway.close();
			}
		}
	}

	private static Term unwrap(Term answer) {
		TupleTerm packet = answer.asTuple();
		if (packet.isTagged("mux", 3)) {
			return unwrap(packet.get(2));
		}
		if (packet.isTagged("error", 2)) {
			TupleTerm error = packet.get(1).asTuple();
			throw BertRpcException.of(new BertError(text(error.get(0)), error.get(1).asInteger().intValue(),
					text(error.get(2)), text(error.get(3)), List.of()));
		}
		return packet;
	}

	// The dialect bertgate has atoms and structs where the others have text.
	private static String text(Term term) {
		if (term instanceof AtomTerm atom) {
			return atom.name();
		}
		return (term instanceof BinaryTerm binary && binary.isText()) ? binary.text() : term.toString();
	}

}
