package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.ClientExchange.Kind;
import io.bertgateway.rpc.internal.log.LateFailures;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.internal.protocol.Responses;
import io.bertgateway.rpc.module.BertResult;

/** Starts the exchanges of a client, and turns their parts into results. */
final class Invoker {

	private final Router router;

	private final ClientSettings settings;

	private final @Nullable ResultCache cache;

	private final ClientObservations observations;

	Invoker(Router router, ClientSettings settings, @Nullable ResultCache cache, ClientObservations observations) {
		this.router = router;
		this.settings = settings;
		this.cache = cache;
		this.observations = observations;
	}

	Mono<Term> call(BertRequest request) {
		ResultCache results = this.cache;
		if (results != null && request.bodyOrNull() == null && request.infoPackets().isEmpty()) {
			return Mono.defer(() -> results.call(request, this::ask));
		}
		return ask(request).map(CallOutcome::result);
	}

	private Mono<CallOutcome> ask(BertRequest request) {
		return gather(request, run(Kind.CALL, request));
	}

	private Mono<CallOutcome> gather(BertRequest request, Flux<AnswerPart> parts) {
		return parts.collect(() -> new CallOutcome(request, this.settings.maxMessageSize()), CallOutcome::add);
	}

	Mono<Void> cast(BertRequest request) {
		return run(Kind.CAST, request).then();
	}

	Flux<Term> subscribe(BertRequest request) {
		if (request.bodyOrNull() != null) {
			return Flux.error(new IllegalArgumentException("A subscription cannot have a body: " + request));
		}
		return run(Kind.SUBSCRIBE, request)
			.mapNotNull((part) -> (part.response() instanceof Response.Next next) ? next.item() : null);
	}

	Flux<ByteBuffer> download(BertRequest request) {
		return bytes(run(Kind.DOWNLOAD, request));
	}

	private static Flux<ByteBuffer> bytes(Flux<AnswerPart> parts) {
		return parts.handle((part, sink) -> {
			Response packet = part.response();
			if (part instanceof AnswerPart.Chunk chunk) {
				sink.next(chunk.bytes());
			}
			else if (packet != null && packet.isLast()) {
				Term result = (packet instanceof Response.Reply reply) ? reply.result() : Responses.toTerm(packet);
				sink.next(ByteBuffer.wrap(result.asBinary().toByteArray()));
			}
		});
	}

	Mono<BertResult> forward(BertRequest request) {
		return run(Kind.CALL, request)
			.filter((part) -> !(part.response() instanceof Response.Info info) || info instanceof Response.Stream)
			.<BertResult>switchOnFirst((first,
					parts) -> (first.get() instanceof AnswerPart.Packet packet
							&& packet.response() instanceof Response.Stream)
									? Mono.just(new BertResult.Bytes(expiring(bytes(parts))))
									: gather(request, parts).map((outcome) -> BertResult.of(outcome.result())),
					false)
			.single()
			.contextWrite(LateFailures.IGNORED);
	}

	private Flux<ByteBuffer> expiring(Flux<ByteBuffer> stream) {
		Disposable expiry = Mono.delay(this.settings.callTimeout())
			.subscribe((tick) -> stream.onErrorComplete().subscribe().dispose());
		return stream.doFirst(expiry::dispose);
	}

	private Flux<AnswerPart> run(Kind kind, BertRequest request) {
		return this.observations.observe(kind, request,
				(trace) -> ClientExchange.run(kind, request, trace, this.settings, this.router));
	}

}
