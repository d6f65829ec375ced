package io.bertgateway.rpc.server;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import com.sun.management.ThreadMXBean;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Sinks;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Whatever some callers do, the others are served. */
class OverloadTests {

	private static final String LOGIN = "{call,'Auth',auth,[good]}";

	private static final String ARGUMENT = "<<\"" + "x".repeat(500) + "\">>";

	private static void assertServesALogin(TestGateway server) throws IOException {
		server.connect()
			.send(LOGIN, "{call,private,slow_echo,[" + ARGUMENT + "]}", "{cast,private,ping,[]}")
			.expect("{reply,ok}", "{reply," + ARGUMENT + "}", "{noreply}");
	}

	private static void assertShortOf(String limit, TestGateway server, GatewayLog log) {
		assertThat(server.gateway.statistics().shortages().get(limit)).isPositive();
		assertThat(log.awaitMessageWith("bert.gateway.limits." + limit)).contains("times so far");
	}

	@Test
	void writesNoLargeAnswerThatItHasNoRoomFor() throws Exception {
		BertResult large = BertResult.of(binary(new byte[5 << 20]));
		Sinks.One<BertResult> result = Sinks.one();
		RpcModule shared = (name, arity) -> (call) -> result.asMono();
		try (TestGateway server = new TestGateway((builder) -> builder.module("t", shared)
			.limits(GatewayLimits.builder().maxBuffered(32 << 20).build()))) {
			List<RawClient> clients = new ArrayList<>();
			for (int i = 0; i < 200; i++) {
				clients.add(server.connect().send("{call,t,large,[]}"));
			}
			await().until(() -> result.currentSubscriberCount() == 200);
			// An answer is written on the thread that has the result.
			ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
			long before = threads.getCurrentThreadAllocatedBytes();
			result.tryEmitValue(large);
			assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(200 << 20);
			assertThat(server.buffered()).isLessThanOrEqualTo(32 << 20);
			assertServesALogin(server);
			Set<String> outcomes = new HashSet<>();
			for (RawClient client : clients) {
				Term answer = client.receive();
				outcomes.add(answer.asTuple().isTagged("reply", 2)
						? "bytes " + answer.asTuple().get(1).asBinary().size() : RawClient.errorOf(answer));
			}
			assertThat(outcomes).containsExactlyInAnyOrder("bytes 5242880", "server 503");
		}
	}

	@Test
	void keepsNoLargeTokenOfASilentClient() throws Exception {
		try (TestGateway server = TestGateway.limited((limits) -> limits.maxBuffered(4 << 20))) {
			Term packet = tuple(atom("info"), atom("cache"),
					list(tuple(atom("validation"), binary(new byte[120_000]))));
			for (int i = 0; i < 100; i++) {
				server.connect().send(packet).send("{mux,1,{call,t,ping,[]}}").expect("{mux,1,{reply,pong}}");
			}
			assertThat(server.buffered()).isLessThan(100 * 20_000);
			assertServesALogin(server);
		}
	}

	@Test
	void servesLoginsWhileGuestsHoldAllTheMemoryThatTheyCan() throws Exception {
		try (GatewayLog log = new GatewayLog();
				TestGateway server = TestGateway.limited((limits) -> limits.maxBuffered(2 << 20))) {
			for (int size = 120_000; size > 1000; size /= 2) {
				Term packet = tuple(atom("info"), atom("callback"), list(tuple(atom("service"), binary("a:1")),
						tuple(atom("mfa"), atom("m"), atom("f"), list(binary(new byte[size])))));
				for (int i = 0; i < 20; i++) {
					server.connect().send(packet).call("{mux,1,{call,t,ping,[]}}");
				}
			}
			assertThat(server.buffered()).isGreaterThan(1400 << 10);
			assertServesALogin(server);
			server.connect().send(LOGIN).expect("{reply,ok}").send("{call,t,zeros,[100000]}").receiveBytes();
			assertShortOf("max-buffered", server, log);
		}
	}

	@Test
	void servesLoginsWhileGuestsHoldEveryConnection() throws Exception {
		try (GatewayLog log = new GatewayLog();
				TestGateway server = TestGateway.limited((limits) -> limits.maxConnections(16))) {
			for (int i = 0; i < 16; i++) {
				server.connect()
					.send("{mux,1,{call,t,gated,[]}}", "{info,stream,[]}", "{call,nope,f,[]}")
					.write(new byte[] { 0, 0, 9, 0, 1 });
			}
			await().until(() -> server.started.get() == 16);
			for (int i = 0; i < 10; i++) {
				assertServesALogin(server);
			}
			assertShortOf("max-connections", server, log);
		}
	}

	@Test
	void servesCastsWhileGuestsHoldAllThatTheyCan() throws Exception {
		try (GatewayLog log = new GatewayLog();
				TestGateway server = TestGateway.limited((limits) -> limits.maxCasts(40).maxThreads(16))) {
			RawClient guest = server.connect();
			int ofOneFunction = castUntilRefused(guest, "{cast,t,note,[a]}");
			int ofAnother = castUntilRefused(guest, "{cast,t,gated,[]}");
			assertThat(ofAnother).isPositive();
			assertThat(ofOneFunction + ofAnother).isBetween(20, 30);
			assertServesALogin(server);
			server.connect().send(LOGIN, "{cast,t,note,[a]}").expect("{reply,ok}", "{noreply}");
			assertShortOf("max-casts", server, log);
		}
	}

	private static int castUntilRefused(RawClient client, String cast) throws IOException {
		for (int accepted = 0;; accepted++) {
			Term answer = client.call(cast);
			if (!answer.equals(erl("{noreply}"))) {
				assertThat(RawClient.errorOf(answer)).isEqualTo("server 503");
				return accepted;
			}
		}
	}

	@Test
	void keepsNothingBackWhereALoginOpensNothing() throws Exception {
		GatewayLimits limits = GatewayLimits.builder().maxBuffered(4 << 20).build();
		try (TestGateway guarded = new TestGateway((builder) -> builder.limits(limits));
				TestGateway open = new TestGateway((builder) -> builder.limits(limits).publicModules("private"))) {
			guarded.connect().send("{call,t,zeros,[3400000]}").expectError("server 503");
			assertThat(open.connect().send("{call,t,zeros,[3400000]}").receiveBytes()).hasSizeGreaterThan(3_400_000);
		}
	}

}
