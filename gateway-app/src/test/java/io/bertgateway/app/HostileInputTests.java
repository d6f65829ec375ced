package io.bertgateway.app;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;

/** With a heap of 512 MB, a bystander's calls are answered through each kind of abuse. */
class HostileInputTests {

	private static final byte[] ECHO = bytes(131, 104, 4, 119, 4, 'c', 'a', 'l', 'l', 119, 4, 'D', 'e', 'm', 'o', 119,
			4, 'e', 'c', 'h', 'o', 108, 0, 0, 0, 1);

	private static GatewayProcess gateway;

	private final List<RawClient> clients = new ArrayList<>();

	private final AtomicBoolean over = new AtomicBoolean();

	private CompletableFuture<Void> bystander;

	@BeforeAll
	static void start() throws IOException {
		gateway = new GatewayProcess("512m", "--bert.gateway.limits.call-timeout=5s");
	}

	@AfterAll
	static void stop() throws IOException {
		try (GatewayProcess stopped = gateway) {
			assertThat(stopped.log()).doesNotContain("OutOfMemory", "StackOverflow", "A connection failed");
		}
	}

	@BeforeEach
	void startBystander() throws IOException {
		RawClient client = connect(false);
		this.bystander = CompletableFuture.runAsync(() -> assertThatNoException().isThrownBy(() -> {
			do {
				client.send("{call,'CalcPublic',sum,[1,2]}", "{call,'Bert',ping,[]}")
					.expect("{reply,3}", "{reply,pong}");
				Thread.sleep(10);
			}
			while (!this.over.get());
		}), (task) -> new Thread(task).start());
	}

	@AfterEach
	void servesALargeCallAfterwards() throws Exception {
		this.over.set(true);
		this.bystander.get(1, TimeUnit.MINUTES);
		for (RawClient client : this.clients) {
			client.reset();
		}
		Term large = binary(new byte[20 << 20]);
		try (RawClient client = RawClient.tcp(gateway.tcpPort)) {
			await().atMost(Duration.ofMinutes(1))
				.pollDelay(Duration.ZERO)
				.until(() -> client.send(tuple(atom("call"), atom("Demo"), atom("echo"), list(large)))
					.receive()
					.equals(tuple(atom("reply"), large)));
		}
	}

	private RawClient connect(boolean webSocket) throws IOException {
		RawClient client = webSocket ? new RawWebSocket(gateway.httpPort, false) : RawClient.tcp(gateway.tcpPort);
		this.clients.add(client);
		return client;
	}

	private static byte[] echoOf(ByteBuffer term) {
		return ByteBuffer.allocate(ECHO.length + term.position() + 1)
			.put(ECHO)
			.put(term.flip())
			.put((byte) 106)
			.array();
	}

	private static ByteBuffer repeated(int tag, int count, byte[] element) {
		ByteBuffer term = ByteBuffer.allocate(6 + count * element.length).put((byte) tag).putInt(count);
		IntStream.range(0, count).forEach((n) -> term.put(element));
		return term;
	}

	static Stream<Arguments> messages() throws IOException {
		ByteBuffer nested = ByteBuffer.allocate(400_001);
		IntStream.range(0, 200_000).forEach((n) -> nested.put(bytes(104, 1)));
		ByteArrayOutputStream bomb = new ByteArrayOutputStream();
		bomb.write(ByteBuffer.allocate(6).put(bytes(131, 80)).putInt(5 + (200 << 20)).array());
		try (OutputStream zlib = new DeflaterOutputStream(bomb)) {
			zlib.write(ByteBuffer.allocate(5).put((byte) 109).putInt(200 << 20).array());
			for (int i = 0; i < 200; i++) {
				zlib.write(new byte[1 << 20]);
			}
		}
		byte[] lyingBomb = bomb.toByteArray();
		ByteBuffer.wrap(lyingBomb).putInt(2, 1000);
		return Stream.of(
				Arguments.of(Named.of("a binary's length that lies",
						echoOf(ByteBuffer.allocate(5).put((byte) 109).putInt(-1))), "protocol 2"),
				Arguments.of(
						Named.of("a list's length that lies",
								echoOf(ByteBuffer.allocate(5).put((byte) 108).putInt(Integer.MAX_VALUE))),
						"protocol 2"),
				Arguments.of(Named.of("200,000 levels", echoOf(nested.put((byte) 106))), "protocol 413"),
				Arguments.of(Named.of("200 MB, compressed", bomb.toByteArray()), "protocol 413"),
				Arguments.of(Named.of("the same, declared as small", lyingBomb), "protocol 2"),
				Arguments.of(Named.of("ten million terms", echoOf(repeated(105, 10_000_000, bytes(106)))),
						"protocol 413"),
				Arguments.of(Named.of("an integer of 4 MB", echoOf(repeated(111, 4 << 20, bytes(1)).put((byte) 1))),
						"protocol 413"));
	}

	@ParameterizedTest
	@MethodSource("messages")
	void refusesAMessageOnEachTransport(byte[] message, String error) throws Exception {
		for (RawClient client : List.of(connect(false), connect(true))) {
			client.write(client.frame(message)).expectError(error);
		}
		assertThat(RawClient.errorOf(RawClient.decode(RawHttp.post(gateway.httpPort, message).body())))
			.isEqualTo(error);
	}

	@Test
	void keepsNoneOfAMillionAtoms() throws Exception {
		RawClient client = connect(false);
		for (int round = 0; round < 10; round++) {
			Term atoms = list(
					IntStream.range(round * 100_000, (round + 1) * 100_000).mapToObj((n) -> atom("a" + n)).toList());
			assertThat(client.send(tuple(atom("call"), atom("Demo"), atom("echo"), list(atoms)))
				.receive()
				.equals(tuple(atom("reply"), atoms))).isTrue();
		}
	}

	@Test
	void outlastsSixtyConnectionsThatStopInMidMessage() throws Exception {
		byte[] message = new byte[30 << 20];
		byte[][] parts = { Arrays.copyOf(connect(false).frame(message), 20 << 20),
				Arrays.copyOf(connect(true).frame(message), 20 << 20) };
		for (int i = 0; i < 60; i++) {
			connect(i % 2 == 1).write(parts[i % 2]);
		}
		assertThat(this.clients.get(this.clients.size() - 1).expectError("server 503")).contains("max-buffered");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void stopsReadingFromAClientThatNeverReads(boolean webSocket) throws Exception {
		RawClient client = connect(webSocket);
		byte[] request = client.frame(echoOf(repeated(109, 100_000, bytes(1))));
		AtomicLong sent = new AtomicLong();
		new Thread(() -> assertThatIOException().isThrownBy(() -> {
			while (sent.addAndGet(request.length) < 1L << 32) {
				client.write(request);
			}
		})).start();
		AtomicLong seen = new AtomicLong(-1);
		await().atMost(Duration.ofMinutes(1))
			.pollInterval(Duration.ofMillis(500))
			.until(() -> seen.getAndSet(sent.get()) == sent.get());
		assertThat(sent.get()).isLessThan(64 << 20);
	}

	@Test
	void boundsAFloodOfCastsAndAFunctionThatNeverReturns() throws Exception {
		String[] casts = Collections.nCopies(256, "{cast,'Demo',sleep,[600000]}").toArray(String[]::new);
		Set<String> answers = new HashSet<>();
		for (int i = 0; i < 60; i++) {
			RawClient client = connect(false).send(casts);
			for (int n = 0; n < casts.length; n++) {
				Term answer = client.receive();
				answers.add(answer.equals(erl("{noreply}")) ? "accepted" : RawClient.errorOf(answer));
			}
		}
		assertThat(answers).containsExactlyInAnyOrder("accepted", "server 503");
		RawClient client = connect(true).send(IntStream.range(0, 256)
			.mapToObj((id) -> "{mux," + id + ",{call,'Demo',sleep,[600000]}}")
			.toArray(String[]::new));
		for (int n = 0; n < 256; n++) {
			client.expectError("server 504");
		}
	}

}
