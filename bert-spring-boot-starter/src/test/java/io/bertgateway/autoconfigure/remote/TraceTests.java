package io.bertgateway.autoconfigure.remote;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import brave.Tracing;
import brave.handler.SpanHandler;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BravePropagator;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.brave.bridge.W3CPropagation;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import io.micrometer.tracing.propagation.Propagator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.Started;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One trace from a REST call, through a typed client and a gateway that forwards, to a
 * bean. The application calls itself, so that only the wire can carry the trace.
 */
class TraceTests {

	private static final String TRACE_ID = "0af7651916cd43dd8448eb211c80319c";

	@AutoClose
	private static final Started started = new Started();

	private static int httpPort;

	@BeforeAll
	static void start() {
		ErlangProcess foreign = started.keep(ErlangProcess.server("persistent", 0));
		int tcpPort = ServerProcess.freePort();
		httpPort = ServerProcess.freePort();
		List<String> properties = new ArrayList<>(List.of("server.address=127.0.0.1", "server.port=" + httpPort,
				"bert.gateway.tcp.address=127.0.0.1", "bert.gateway.tcp.port=" + tcpPort,
				"bert.gateway.public-modules=traced,tcp,mux,ws,http,foreign",
				"bert.clients.tcp.address=127.0.0.1:" + tcpPort, "bert.clients.tcp.announce-dialect=true",
				"bert.clients.mux.address=127.0.0.1:" + tcpPort, "bert.clients.mux.multiplex=true",
				"bert.clients.ws.address=ws://127.0.0.1:" + httpPort,
				"bert.clients.http.address=http://127.0.0.1:" + httpPort,
				"bert.clients.foreign.address=" + foreign.address()));
		List<String> clients = List.of("tcp", "mux", "ws", "http", "foreign");
		for (String client : clients) {
			String entry = "bert.gateway.modules[" + clients.indexOf(client) + "].";
			properties.addAll(List.of(entry + "name=" + client, entry + "upstream=client:" + client,
					entry + "remote-name=" + (client.equals("foreign") ? "calc" : "traced")));
		}
		ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class, Front.class,
				Traced.class)
			.web(WebApplicationType.REACTIVE)
			.bannerMode(Banner.Mode.OFF)
			.registerShutdownHook(false)
			.properties(properties.toArray(String[]::new))
			.run();
		started.keep(context);
	}

	private static String get(String path) throws Exception {
		HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + path))
			.header("traceparent", "00-" + TRACE_ID + "-b7ad6b7169203331-01")
			.timeout(Duration.ofSeconds(30))
			.build();
		return HttpClient.newHttpClient().send(request, BodyHandlers.ofString()).body();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/typed", "/blocking", "/through/tcp", "/through/ws", "/through/http" })
	void aBeanJoinsTheTraceOfARestCall(String path) throws Exception {
		assertThat(get(path)).isEqualTo(TRACE_ID);
	}

	@Test
	void aServerThatMayBeNoGatewayGetsNoInfoPacket() throws Exception {
		assertThat(get("/foreign")).isEqualTo("[]");
	}

	@BertExchange(value = "mux", client = "tcp")
	interface Forwarded {

		Mono<String> traceId();

		@BertExchange("trace_id")
		String traceIdNow();

	}

	@RestController
	record Front(Forwarded typed, BeanFactory beans) {

		@GetMapping("/typed")
		Mono<String> later() {
			return this.typed.traceId();
		}

		/** As on a servlet's thread, the observation is the current one. */
		@GetMapping("/blocking")
		Mono<String> now() {
			return Mono
				.deferContextual((context) -> Mono.fromSupplier(
						() -> context.<Observation>get("micrometer.observation").scoped(this.typed::traceIdNow)))
				.subscribeOn(Schedulers.boundedElastic());
		}

		@GetMapping("/through/{kind}")
		Mono<String> through(@PathVariable String kind) {
			return client(kind).call(kind, "trace_id").map((id) -> id.asBinary().text());
		}

		@GetMapping("/foreign")
		Mono<String> foreign() {
			return client("tcp").call("foreign", "infos").map(Term::toString);
		}

		private BertClient client(String name) {
			return BeanFactoryAnnotationUtils.qualifiedBeanOfType(this.beans, BertClient.class, name);
		}

	}

	@BertModule("traced")
	record Traced(Tracing tracing) {

		@BertFunction
		String traceId() {
			return this.tracing.currentTraceContext().get().traceIdString();
		}

	}

	@EnableAutoConfiguration
	static class Application {

		@Bean
		Tracing tracing() {
			return Tracing.newBuilder()
				.propagationFactory(new W3CPropagation())
				.supportsJoin(false)
				.addSpanHandler(new SpanHandler() {
				})
				.build();
		}

		@Bean
		ObservationHandler<Observation.Context> tracingHandler(Tracing tracing) {
			Tracer tracer = new BraveTracer(tracing.tracer(),
					new BraveCurrentTraceContext(tracing.currentTraceContext()));
			Propagator propagator = new BravePropagator(tracing);
			return new ObservationHandler.FirstMatchingCompositeObservationHandler(
					new PropagatingSenderTracingObservationHandler<>(tracer, propagator),
					new PropagatingReceiverTracingObservationHandler<>(tracer, propagator),
					new DefaultTracingObservationHandler(tracer));
		}

		@Bean
		SecurityWebFilterChain open(ServerHttpSecurity http) {
			return http.csrf(ServerHttpSecurity.CsrfSpec::disable).build();
		}

	}

}
