package io.bertgateway.spring.module;

import org.springframework.core.ResolvableType;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertResult;

/** A value that is there when the method returns. */
record PlainResult(ResolvableType valueType) implements ResultKind {

	@Override
	public Mono<BertResult> convert(Object result, Reply reply) {
		return Mono.just(reply.value(result));
	}

}
