package io.bertgateway.rpc.server;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.SampleGateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Work that fails once its caller has hung up, as an interrupted read does. */
class LateFailureTests {

	private final CompletableFuture<CoreSubscriber<?>> subscriber = new CompletableFuture<>();

	private final CompletableFuture<Void> cancelled = new CompletableFuture<>();

	@AfterEach
	void restoreReactorsLog() {
		Hooks.resetOnErrorDropped();
	}

	@ParameterizedTest
	@ValueSource(strings = { "value", "items", "bytes" })
	void doesNotReachReactorsLog(String kind) throws IOException {
		Queue<Throwable> logged = new ConcurrentLinkedQueue<>();
		Hooks.onErrorDropped(logged::add);
		RpcFunction function = (call) -> switch (kind) {
			case "items" -> Mono.just(new BertResult.Items(silent()));
			case "bytes" -> Mono.just(new BertResult.Bytes(silent()));
			default -> this.<BertResult>silent().next();
		};
		try (SampleGateway server = new SampleGateway(
				(gateway) -> gateway.module("m", (name, arity) -> function).publicModules("m"))) {
			RawClient client = RawClient
				.tcp(server.gateway.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port())
				.send("{call,m,f,[]}");
			await().until(this.subscriber::isDone);
			client.reset();
			await().until(this.cancelled::isDone);
			Operators.onErrorDropped(new IOException("interrupted"), this.subscriber.join().currentContext());
		}
		assertThat(logged).isEmpty();
	}

	private <T> Flux<T> silent() {
		return new Flux<T>() {
			@Override
			public void subscribe(CoreSubscriber<? super T> actual) {
				actual.onSubscribe(Operators.emptySubscription());
				LateFailureTests.this.subscriber.complete(actual);
			}
		}.doOnCancel(() -> this.cancelled.complete(null));
	}

}
