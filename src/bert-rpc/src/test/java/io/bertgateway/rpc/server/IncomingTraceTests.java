package io.bertgateway.rpc.server;

import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.ReceiverContext;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.SampleGateway;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** A tracer finds the caller's headers, or the request's observation. */
class IncomingTraceTests {

	private final ObservationRegistry registry = ObservationRegistry.create();

	private final TestGateway server;

	IncomingTraceTests() {
		this.registry.observationConfig().observationHandler((context) -> true);
		RpcModule origin = (name, arity) -> (call) -> SampleGateway
			.value(Term.atom(originOf(this.registry.getCurrentObservation().getContext())));
		this.server = new TestGateway((builder) -> builder.observationRegistry(this.registry).module("t", origin));
	}

	private static String originOf(Observation.Context context) {
		return (context instanceof ReceiverContext<?> receiver) ? String.valueOf(header(receiver, "TraceParent"))
				: context.getParentObservation().getContextView().getName();
	}

	private static <C> String header(ReceiverContext<C> context, String name) {
		return context.getGetter().get(context.getCarrier(), name);
	}

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@Test
	void joinsTheTraceOfAPacketForOneRequest() throws Exception {
		this.server.connect()
			.send("{info,trace,[{<<\"traceparent\">>,<<\"one\">>}]}", "{call,t,origin,[]}", "{call,t,origin,[]}")
			.expect("{reply,one}", "{reply,null}")
			.send("{mux,1,{info,trace,[{<<\"TRACEPARENT\">>,<<\"two\">>}]}}", "{mux,1,{call,t,origin,[]}}")
			.expect("{mux,1,{reply,two}}")
			.send("{info,trace,[{<<\"traceparent\">>,<<\"a\\nb\">>}]}", "{call,t,origin,[]}")
			.expectError("protocol 400");
	}

	@Test
	void joinsTheTraceOfHttpHeaders() throws Exception {
		assertThat(RawHttp.call(this.server.webPort(), "{call,t,origin,[]}", "traceparent", "three"))
			.isEqualTo(erl("{reply,three}"));
	}

	@Test
	void prefersTheObservationOfTheHttpRequest() {
		Queue<Term> answers = new ConcurrentLinkedQueue<>();
		GatewayInternals.of(this.server.gateway)
			.web()
			.serveHttp(Flux.just(RawClient.encode(erl("{call,t,origin,[]}"))), -1, Dialect.ERLANG, Identity.ANONYMOUS,
					null,
					(answer) -> Mono.fromRunnable(() -> answers
						.add(RawClient.decode(ByteBufUtil.getBytes(Unpooled.wrappedBuffer(answer.body()))))))
			.contextWrite(Context.of("micrometer.observation", Observation.start("request", this.registry)))
			.block();
		assertThat(answers).containsExactly(erl("{reply,request}"));
	}

}
