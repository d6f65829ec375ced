package io.bertgateway.rpc.server;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.micrometer.common.KeyValue;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.TestGateway.Transport;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

/** The builder's options, listeners, and the way down. */
class GatewayTests {

	@ParameterizedTest
	@EnumSource
	void finishesItsWorkAndThenClosesWhenDrained(Transport transport) throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient idle = server.connect(transport).send("{call,t,ping,[]}").expect("{reply,pong}");
			RawClient busy = server.connect(transport)
				.send("{mux,1,{subscribe,t,never,[],1}}")
				.expect("{mux,1,{next,first}}")
				.send("{cast,t,note,[a]}", "{call,t,gated,[]}")
				.expect("{noreply}");
			await().until(() -> server.started.get() == 2);
			int port = server.tcp.port();
			CompletableFuture<Void> drained = server.gateway.drain(Duration.ofMinutes(1)).toFuture();
			if (idle instanceof RawWebSocket webSocket) {
				assertThat(webSocket.closeStatus()).isEqualTo(1001);
			}
			else {
				idle.expectClosed();
			}
			busy.expectError("server 503");
			await().untilAsserted(() -> assertThatIOException().isThrownBy(() -> RawClient.tcp(port).close()));
			busy.send("{mux,2,{call,t,ping,[]}}").expectError("server 503");
			assertThat(drained).isNotDone();
			server.gate.complete(null);
			busy.expect("{reply,ok}").expectClosed();
			drained.get(30, TimeUnit.SECONDS);
			assertThat(server.notes).hasSize(1);
		}
	}

	@Test
	void cancelsWhatOutlastsTheGracePeriodAndCanResume() throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient client = server.connect().send("{cast,t,note,[a]}", "{call,t,gated,[]}").expect("{noreply}");
			await().until(() -> server.started.get() == 2);
			server.gateway.drain(Duration.ofMillis(50)).block();
			client.expectClosed();
			await().until(() -> server.cancelled.get() == 2);
			assertThat(server.tcp.isRunning()).isFalse();
			server.gateway.resume();
			server.tcp.start();
			server.connect().send("{call,t,ping,[]}").expect("{reply,pong}");
		}
	}

	@Test
	void opensAModuleOnOneListenerOnly() throws Exception {
		try (TestGateway server = new TestGateway()) {
			server.keep(RawClient.tcp(server.listen((listener) -> listener.openModules("private")).port()))
				.send("{call,private,who,[]}")
				.expect("{reply,anonymous}");
			server.connect().send("{call,private,who,[]}").expectError("protocol 401");
			assertThatIllegalArgumentException().isThrownBy(() -> server.gateway.listener().openModules("typo"))
				.withMessageContaining("typo");
		}
	}

	@Test
	void believesAProxyHeaderOnlyWhereItIsTurnedOn() throws Exception {
		byte[] version1 = "PROXY TCP4 192.0.2.7 192.0.2.1 5000 9484\r\n".getBytes(StandardCharsets.US_ASCII);
		byte[] version2 = bytes(13, 10, 13, 10, 0, 13, 10, 81, 85, 73, 84, 10, 0x21, 0x11, 0, 12, 192, 0, 2, 8, 192, 0,
				2, 1, 19, 136, 37, 12);
		try (TestGateway server = new TestGateway()) {
			int port = server.listen((listener) -> listener.proxyProtocol(true)).port();
			server.keep(RawClient.tcp(port)).write(version1).send("{call,t,where,[]}").expect("{reply,'192.0.2.7'}");
			server.keep(RawClient.tcp(port)).write(version2).send("{call,t,where,[]}").expect("{reply,'192.0.2.8'}");
			server.keep(RawClient.tcp(port))
				.write("PROXY UNKNOWN\r\n".getBytes(StandardCharsets.US_ASCII))
				.send("{call,t,where,[]}")
				.expect("{reply,'127.0.0.1'}");
			server.keep(RawClient.tcp(port)).send("{call,t,echo,[<<\"" + "x".repeat(200) + "\">>]}").expectClosed();
			server.connect().write(version1).expectError("protocol 413");
		}
	}

	@Test
	void triesTheModulesOfOneNameInOrder() throws Exception {
		RpcModule behind = (name, arity) -> (call) -> TestGateway.value(atom("behind"));
		try (TestGateway server = new TestGateway(
				(builder) -> builder.module("t", (name, arity) -> null).module("t", behind))) {
			server.connect()
				.send("{call,t,ping,[]}", "{call,t,decline,[]}", "{call,t,other,[]}")
				.expect("{reply,pong}", "{reply,behind}", "{reply,behind}");
		}
	}

	@Test
	void runsInterceptorsInOrderAroundAllButLogins() throws Exception {
		Queue<String> seen = new ConcurrentLinkedQueue<>();
		BertInterceptor outer = (call, chain) -> Mono.delay(Duration.ofMillis(1))
			.then(chain.next(call.withArguments(List.of(tuple(call.arguments().get(0))))));
		BertInterceptor inner = (call, chain) -> {
			call.attributes().put("key", "value");
			seen.add(call.withFunction("other") + " " + call.kind() + " " + call.identity() + " " + call.dialect() + " "
					+ call.lowPriority() + " " + call.input() + " "
					+ call.remoteAddress().getAddress().isLoopbackAddress() + " " + call.attributes() + " "
					+ call.clock().waited().isNegative());
			return chain.next(call.withArguments(List.of(list(call.arguments()))));
		};
		try (TestGateway server = new TestGateway((builder) -> builder.interceptor(outer).interceptor(inner))) {
			server.connect()
				.send("{call,'Auth',auth,[good]}", "{call,t,slow_echo,[a]}", "{call,t,slow_echo,[b]}")
				.expect("{reply,ok}", "{reply,[{a}]}", "{reply,[{b}]}");
			assertThat(seen).hasSize(2).containsOnly("t.other/1 CALL ada erlang false null true {key=value} false");
		}
	}

	@ParameterizedTest
	@EnumSource
	void tellsAsMuchOfAnExceptionAsItIsSetTo(ErrorDetail detail) throws Exception {
		RpcModule remote = (name, arity) -> (call) -> Mono
			.error(BertRpcException.of(new BertError("user", 0, "RuntimeError", "no\nway", List.of("handler.rb:1"))));
		try (TestGateway server = new TestGateway((builder) -> builder.errorDetail(detail).module("t", remote))) {
			for (String function : List.of("fail", "remote")) {
				TupleTerm error = server.connect().call("{call,t," + function + ",[]}").asTuple().get(1).asTuple();
				assertThat(error.get(3).asBinary().text())
					.matches((detail == ErrorDetail.NONE) ? "The function failed \\(log id \\w{8}\\)" : "no\nway");
				assertThat(error.get(4).asList().isEmpty()).isEqualTo(detail != ErrorDetail.BACKTRACE);
			}
		}
	}

	@Test
	void describesOnlyWhatTheCallerMayCall() throws Exception {
		RpcModule listed = FunctionList.of(List.of("any", "one/1")).restrict((name, arity) -> (call) -> Mono.empty());
		try (TestGateway server = new TestGateway(
				(builder) -> builder.module("listed", listed).authorities("listed", "MODULE_private"))) {
			RawClient client = server.connect();
			assertThat(modules(client).keySet()).containsExactly("Auth", "Meta", "t");
			assertThat(modules(client.send("{call,'Auth',auth,[good]}").expect("{reply,ok}"))).containsKey("private")
				.containsEntry("listed",
						erl("""
								[#{name => <<"any">>, arity => nil, parameters => [], result => <<"term()">>, stream => false},
								#{name => <<"one">>, arity => 1, parameters => [#{name => <<"arg1">>, type => <<"term()">>}], result => <<"term()">>, stream => false}]"""));
			client.send("{call,listed,one,[]}").expectError("server 2");
		}
	}

	private static Map<String, Term> modules(RawClient client) throws IOException {
		Map<String, Term> modules = new LinkedHashMap<>();
		for (Term module : client.call("{call,'Meta',modules,[]}").asTuple().get(1).asList().elements()) {
			modules.put(module.asMap().get(atom("name")).asBinary().text(), module.asMap().get(atom("functions")));
		}
		return modules;
	}

	@Test
	void refusesAWrongSetUp() {
		assertThatIllegalArgumentException().isThrownBy(() -> Gateway.builder().module("Auth", (name, arity) -> null))
			.withMessageContaining("Auth");
		assertThatIllegalArgumentException().isThrownBy(() -> Gateway.builder().publicModules("Typo").build())
			.withMessageContaining("Typo");
		assertThatIllegalArgumentException().isThrownBy(() -> FunctionList.of(List.of("sum/two")))
			.withMessageContaining("name/arity");
	}

	@Test
	void observesEachCallAroundItsFunctionAndACastToItsEnd() throws Exception {
		MeterRegistry meters = new SimpleMeterRegistry();
		ObservationRegistry registry = ObservationRegistry.create();
		registry.observationConfig().observationHandler(DefaultMeterObservationHandler.builder(meters).build());
		RpcModule traced = (name, arity) -> (call) -> {
			Observation current = registry.getCurrentObservation();
			return Mono.deferContextual((context) -> TestGateway
				.value(atom(String.valueOf(current != null && context.get("micrometer.observation") == current))));
		};
		try (TestGateway server = new TestGateway(
				(builder) -> builder.observationRegistry(registry).module("t", traced))) {
			assertMeasures(server, meters);
			server.connect().send("{call,t,traced,[]}").expect("{reply,true}");
		}
	}

	@Test
	void functionsAndFiltersChangeTheTagsOfAnObservation() throws Exception {
		MeterRegistry meters = new SimpleMeterRegistry();
		ObservationRegistry registry = ObservationRegistry.create();
		registry.observationConfig()
			.observationHandler(DefaultMeterObservationHandler.builder(meters).build())
			.observationFilter((context) -> context.removeLowCardinalityKeyValues("transport"))
			.observationFilter((context) -> context.addLowCardinalityKeyValue(
					KeyValue.of("copy", context.getLowCardinalityKeyValue("outcome").getValue())));
		RpcModule tagging = (name, arity) -> (call) -> {
			if (name.equals("tagging")) {
				registry.getCurrentObservation().lowCardinalityKeyValue("tenant", "acme");
			}
			return TestGateway.value(atom("ok"));
		};
		try (TestGateway server = new TestGateway(
				(builder) -> builder.observationRegistry(registry).module("m", tagging).publicModules("m"))) {
			server.connect().send("{call,m,plain,[]}", "{call,m,tagging,[]}").expect("{reply,ok}", "{reply,ok}");
			Tags common = Tags.of("module", "m", "function", "unknown", "kind", "call", "outcome", "ok", "copy", "ok",
					"error", "none");
			await().untilAsserted(() -> assertThat(meters.find("bert.server.calls").timers())
				.map((timer) -> Tags.of(timer.getId().getTags()))
				.containsExactlyInAnyOrder(common, common.and("tenant", "acme")));
		}
	}

	@Test
	void timesCallsUnderTheSameTags() throws Exception {
		MeterRegistry meters = new SimpleMeterRegistry();
		try (TestGateway server = new TestGateway((builder) -> builder.timerRegistry(meters))) {
			assertMeasures(server, meters);
		}
	}

	private static void assertMeasures(TestGateway server, MeterRegistry meters) throws IOException {
		RawClient client = server.connect()
			.send("{cast,t,note,[a]}", "{mux,1,{call,t,gated,[]}}", "{mux,1,{cancel}}", "{call,t,fail,[]}",
					"{call,nope,f,[]}")
			.expect("{noreply}");
		client.expectError("user 601");
		client.expectError("server 1");
		assertThat(meters.find("bert.server.calls").tag("kind", "cast").timer()).isNull();
		server.gate.complete(null);
		await().untilAsserted(() -> assertThat(meters.find("bert.server.calls").timers())
			.extracting((timer) -> Stream.of("module", "kind", "transport", "outcome")
				.map(timer.getId()::getTag)
				.collect(Collectors.joining(" ")) + " " + timer.count())
			.containsExactlyInAnyOrder("t cast tcp ok 1", "t call tcp cancelled 1", "t call tcp user 1",
					"unknown call tcp server_1 1"));
	}

	@Test
	void letsAnInterceptorTryABlockingFunctionAgain() throws Exception {
		BertInterceptor retry = (call, chain) -> chain.next(call)
			.timeout(Duration.ofMillis(100), chain.next(call.withArguments(List.of(integer(1)))));
		try (TestGateway server = new TestGateway((builder) -> builder.interceptor(retry))) {
			server.connect().send("{mux,1,{call,t,sleep,[600000]}}").expect("{mux,1,{reply,1}}");
		}
	}

	@Test
	void doesNotWaitForASilentPeersProxyHeader() throws Exception {
		try (TestGateway server = new TestGateway()) {
			RawClient silent = server
				.keep(RawClient.tcp(server.listen((listener) -> listener.proxyProtocol(true)).port()));
			await().until(() -> server.connections() == 1);
			server.gateway.drain(Duration.ofMinutes(1)).block(Duration.ofSeconds(20));
			silent.expectClosed();
		}
	}

}
