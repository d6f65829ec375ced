package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.util.context.Context;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.CallMemory;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.MemoryBudget;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.Started;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** What a server's answer may hold, in each framing, when a gateway forwards the call. */
class AnswerMemoryTests {

	private static final int MB = 1 << 20;

	private static final Duration WAIT = Duration.ofSeconds(30);

	@AutoClose
	private static final Started started = new Started();

	private static final Map<String, BertClient> clients = new HashMap<>();

	private static ErlangProcess server;

	private final MemoryBudget budget = new MemoryBudget(8 * MB, () -> {
	});

	private final WatchedCall call = new WatchedCall(this.budget.shareOf("peer", Standing.MEMBER));

	@BeforeAll
	static void start() {
		server = started.keep(ErlangProcess.server("multiplexing", 0));
		ErlangProcess node = started.keep(started.keep(ErlangProcess.epmd()).erlangNode("large@localhost", "biscuit"));
		DisposableServer web = web();
		started.<AutoCloseable>keep(web::disposeNow);
		add("plain", BertClient.builder().address(server.address()));
		add("multiplexed", BertClient.builder().address(server.address()).multiplex(true));
		add("node", BertClient.builder().address("erlang://large@localhost:" + node.port()).cookie("biscuit"));
		add("ws", BertClient.builder().address("ws://127.0.0.1:" + web.port()));
		add("http", BertClient.builder().address("http://127.0.0.1:" + web.port() + "/whole"));
		add("chunked", BertClient.builder().address("http://127.0.0.1:" + web.port() + "/chunked"));
	}

	/** Reactor Netty's own server, which knows {@code copy} and no more of BERT-RPC. */
	private static DisposableServer web() {
		return HttpServer.create()
			.host("127.0.0.1")
			.route((routes) -> routes
				.ws("/bert/ws",
						(in, out) -> out.sendObject(in.receive()
							.asByteArray()
							.map(RawClient::decode)
							.filter((packet) -> packet.asTuple().isTagged("call", 4))
							.map((packet) -> new BinaryWebSocketFrame(Unpooled.wrappedBuffer(answer(packet))))))
				.post("/{form}", (in, out) -> {
					Mono<byte[]> answer = in.receive()
						.aggregate()
						.asByteArray()
						.map((bytes) -> answer(RawClient.decode(bytes)));
					return out.header("Content-Type", "application/x-erlang-binary")
						.sendByteArray("whole".equals(in.param("form")) ? answer : answer.flux().hide());
				}))
			.bindNow();
	}

	private static byte[] answer(Term request) {
		int size = request.asTuple().get(3).asList().get(1).asInteger().intValue();
		return RawClient.encode(tuple(atom("reply"), binary(new byte[size])));
	}

	private static void add(String kind, BertClient.Builder client) {
		clients.put(kind, started.keep(client.dialect(Dialect.ERLANG).build()));
	}

	@AfterEach
	void nothingOutlivesTheCall() {
		this.call.kept.forEach(Lease::close);
		eventually().until(() -> this.budget.used() == 0);
	}

	private static ConditionFactory eventually() {
		return await().pollInterval(Duration.ofMillis(2)).atMost(WAIT);
	}

	private Mono<Term> forward(String kind, BertRequest request) {
		return clients.get(kind)
			.call(request)
			.contextWrite(Context.of(PeerMemory.class, PeerMemory.admit(this.call, "peer")));
	}

	private Mono<Term> fetch(String kind, int size) {
		return forward(kind,
				BertRequest.of(kind.equals("node") ? "binary" : "calc", "copy", binary(new byte[1]), integer(size)));
	}

	private static void assertNoRoom(Mono<Term> call) {
		assertThatExceptionOfType(BertServerException.class).isThrownBy(() -> call.block(WAIT))
			.withMessageContaining("max-buffered")
			.satisfies((ex) -> assertThat(ex.code()).isEqualTo(503));
	}

	@ParameterizedTest
	@ValueSource(strings = { "plain", "multiplexed", "node", "ws", "http", "chunked" })
	void anAnswerWaitsForRoomAndItsTermsStayLeased(String kind) {
		Lease others = Lease.force(this.call.share, 5 * MB);
		this.call.onRefusal = others::close;
		assertThat(fetch(kind, MB).block(WAIT)).isEqualTo(binary(new byte[MB]));
		assertThat(others.size()).as("what the answer has waited for").isZero();
		eventually().untilAsserted(() -> assertThat(this.budget.used()).isBetween((long) MB, MB + 128L * 1024));
		assertThat(this.call.reports).hasValue(0);
	}

	@ParameterizedTest
	@ValueSource(strings = { "plain", "multiplexed", "node", "ws", "http", "chunked" })
	void anAnswerThatCouldNeverFitFailsAlone(String kind) {
		assertNoRoom(fetch(kind, 4 * MB));
		assertThat(this.call.reports).hasValue(1);
		assertThat(fetch(kind, 100_000).block(WAIT)).isEqualTo(binary(new byte[100_000]));
		assertThat(clients.get(kind).status()).allMatch(AddressStatus::isUp);
	}

	@Test
	void anAnswerHoldsUpASharedConnectionOnlyBriefly() {
		try (Lease others = Lease.force(this.call.share, 5 * MB)) {
			CompletableFuture<Term> large = fetch("multiplexed", MB).toFuture();
			assertThat(fetch("multiplexed", 3).block(WAIT)).isEqualTo(binary(new byte[3]));
			assertNoRoom(Mono.fromFuture(large));
			assertThat(this.budget.used()).isEqualTo(others.size());
		}
	}

	@Test
	void termsThatOutgrowTheirBytesAreLeasedToo() {
		assertNoRoom(forward("plain", BertRequest.of("calc", "duplicate", integer(300_000), erl("{{1}}"))));
	}

	@Test
	void aRequestWithoutRoomIsNotSent() {
		assertNoRoom(forward("plain", BertRequest.of("calc", "count", binary(new byte[6 * MB]))));
		assertThat(clients.get("plain").blocking().call("calc", "counted", binary(new byte[6 * MB])))
			.isEqualTo(integer(0));
	}

	@Test
	void anAnswerThatStopsHalfwayIsLetGoWithItsCall() {
		add("stalling", BertClient.builder().address(server.address()).multiplex(true));
		CompletableFuture<Term> stalled = forward("stalling", BertRequest.of("calc", "stall", integer(MB))).toFuture();
		eventually().until(() -> this.budget.used() > 2 * MB);
		stalled.cancel(false);
		eventually().until(() -> this.budget.used() == 0);
	}

	private static final class WatchedCall implements CallMemory, Budget {

		private final Budget share;

		private final Queue<Lease> kept = new ConcurrentLinkedQueue<>();

		private final AtomicInteger reports = new AtomicInteger();

		private volatile Runnable onRefusal = () -> {
		};

		WatchedCall(Budget share) {
			this.share = share;
		}

		@Override
		public Budget shareOf(Object owner) {
			return this;
		}

		@Override
		public void keep(Lease lease) {
			this.kept.add(lease);
		}

		@Override
		public void reportNoRoom() {
			this.reports.incrementAndGet();
		}

		@Override
		public boolean tryTake(long bytes, long holding) {
			boolean taken = this.share.tryTake(bytes, holding);
			if (!taken) {
				this.onRefusal.run();
			}
			return taken;
		}

		@Override
		public boolean couldHold(long bytes) {
			return this.share.couldHold(bytes);
		}

		@Override
		public void take(long bytes) {
			this.share.take(bytes);
		}

		@Override
		public void giveBack(long bytes) {
			this.share.giveBack(bytes);
		}

	}

}
