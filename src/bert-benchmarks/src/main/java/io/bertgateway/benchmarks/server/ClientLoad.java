package io.bertgateway.benchmarks.server;

import java.util.Collections;
import java.util.concurrent.atomic.LongAdder;

import org.openjdk.jmh.results.Result;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.client.BertClient;

/** Keeps so many pings of the Java client in flight. It does not measure latency. */
record ClientLoad(BertClient.Builder builder, int inFlight) implements Load {
	@Override
	public Result run(double warmUp, double seconds) {
		LongAdder answers = new LongAdder();
		try (BertClient client = this.builder.build()) {
			ping(client, warmUp, new LongAdder());
			long start = System.nanoTime();
			ping(client, seconds, answers);
			return new Result(answers.sum() * 1e9 / (System.nanoTime() - start), Double.NaN);
		}
	}

	private void ping(BertClient client, double seconds, LongAdder answers) {
		long deadline = System.nanoTime() + (long) (seconds * 1e9);
		Mono<Void> caller = Mono.defer(() -> client.call("Bert", "ping"))
			.doOnNext((pong) -> answers.increment())
			.repeat(() -> System.nanoTime() - deadline < 0)
			.then();
		Mono.when(Collections.nCopies(this.inFlight, caller)).block();
	}
}
