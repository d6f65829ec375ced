package io.bertgateway.test;

import java.util.List;
import java.util.function.BiFunction;

import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;

/** Talks to a running server, with one client for each request. */
record SocketDriver(String address) implements Driver {
	@Override
	public Term call(Request request) {
		return exchange(request, false, BertClient::call).get(0);
	}

	@Override
	public void cast(Request request) {
		exchange(request, false, BertClient::cast);
	}

	@Override
	public void subscribe(Request request, int limit, List<Term> elements) {
		exchange(request, true, (client, sent) -> client.subscribe(sent).take(limit).doOnNext(elements::add));
	}

	private <T> List<T> exchange(Request request, boolean multiplex,
			BiFunction<BertClient, BertRequest, Publisher<T>> sending) {
		Caller caller = request.caller();
		// The tester's own timeout comes first, and has the better message.
		BertClient.Builder builder = BertClient.builder()
			.address(this.address)
			.dialect(caller.dialect())
			.announceDialect(true)
			.multiplex(multiplex)
			.callTimeout(caller.timeout().multipliedBy(2));
		Term token = caller.token();
		if (token != null) {
			builder.token(token);
		}
		try (BertClient client = builder.build()) {
			return request.await(Flux.from(
					sending.apply(client, BertRequest.of(request.module(), request.function(), request.arguments()))));
		}
	}
}
