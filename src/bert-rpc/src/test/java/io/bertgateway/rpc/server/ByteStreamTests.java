package io.bertgateway.rpc.server;

import java.io.IOException;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.server.TestGateway.Transport;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;

import static io.bertgateway.core.Term.integer;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** BERT-RPC's byte streams, in both directions. */
class ByteStreamTests {

	private static final String STREAM = "{info,stream,[]}";

	private static final byte[] END = bytes(0, 0, 0, 0);

	private final TestGateway server = new TestGateway();

	private final RawClient client = this.server.connect();

	ByteStreamTests() throws IOException {
	}

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@Test
	void readsARequestStream() throws Exception {
		this.client.send(STREAM, "{call,t,upload,[]}")
			.write(bytes(0, 0, 0, 2, 1, 2))
			.write(this.client.frame(new byte[40 << 20]))
			.write(END)
			.send("{call,t,ping,[]}");
		this.client.expect("{reply," + (2 + (40 << 20)) + "}", "{reply,pong}");
	}

	@Test
	void readsAStreamThatWaitsBehindACallAndALogin() throws Exception {
		this.client.send("{call,t,sleep,[50]}", "{call,'Auth',auth,[good]}", STREAM, "{call,private,upload,[]}")
			.write(this.client.frame(new byte[2 << 20]))
			.write(END);
		this.client.expect("{reply,50}", "{reply,ok}", "{reply," + (2 << 20) + "}");
	}

	@Test
	void givesAStreamToACast() throws Exception {
		this.client.send(STREAM, "{cast,t,upload,[]}")
			.write(this.client.frame(new byte[1 << 20]))
			.write(END)
			.expect("{noreply}");
		await().until(() -> this.server.notes.contains(integer(1 << 20)));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			value = { "{call,private,upload,[]}|protocol 401", "{call,t,ping,[]}|server 422", "nonsense|protocol 400" })
	void staysInStepAfterARefusedStream(String request, String error) throws Exception {
		this.client.send(STREAM, request)
			.write(this.client.frame(new byte[1 << 20]))
			.write(END)
			.send("{call,t,ping,[]}")
			.expectError(error);
		this.client.expect("{reply,pong}");
	}

	@Test
	void doesNotTakeACutStreamForWhole() throws Exception {
		this.client.send(STREAM, "{call,t,upload,[]}").write(bytes(0, 0, 0, 1, 9)).socket.shutdownOutput();
		this.client.expectError("protocol 2");
		this.client.expectClosed();
		assertThat(this.server.notes).isEmpty();
	}

	@Test
	void writesAResponseStream() throws Exception {
		this.client.send("{call,t,download,[2]}", "{call,t,download,[0]}", "{call,t,ping,[]}")
			.expect(STREAM, "{reply,[]}");
		assertThat(this.client.in.readNBytes(16)).isEqualTo(bytes(0, 0, 0, 2, 0, 7, 0, 0, 0, 2, 1, 7, 0, 0, 0, 0));
		assertThat(this.client.expect(STREAM, "{reply,[]}").receiveBytes()).isEmpty();
		this.client.expect("{reply,pong}");
	}

	@Test
	void streamsBothWaysAtOnce() throws Exception {
		this.client.send(STREAM, "{call,t,mirror,[]}").write(bytes(0, 0, 0, 1, 9)).expect(STREAM, "{reply,[]}");
		assertThat(this.client.receiveBytes()).isEqualTo(bytes(9));
		assertThat(this.client.write(END).receiveBytes()).isEmpty();
		this.client.send("{call,t,ping,[]}").expect("{reply,pong}");
	}

	@Test
	void keepsWrappedAnswersOutOfAStream() throws Exception {
		this.client.send("{mux,1,{call,t,sleep,[300]}}", "{call,t,gated_download,[]}");
		Term first = this.client.receive();
		boolean overtaken = first.asTuple().isTagged("mux", 3);
		assertThat(overtaken ? this.client.receive() : first).isEqualTo(erl(STREAM));
		assertThat(this.client.expect("{reply,[]}").receiveBytes()).isEqualTo(bytes(0));
		Thread.sleep(400);
		this.server.gate.complete(null);
		assertThat(this.client.receiveBytes()).isEmpty();
		assertThat(overtaken ? first : this.client.receive()).isEqualTo(erl("{mux,1,{reply,300}}"));
	}

	@Test
	void closesWithoutATerminatorWhenAStreamFails() throws Exception {
		this.client.send("{call,t,broken_download,[0]}").expectError("user 601");
		assertThat(this.client.send("{call,t,broken_download,[1]}").expect(STREAM, "{reply,[]}").in.readAllBytes())
			.isEqualTo(bytes(0, 0, 0, 1, 0));
	}

	@Test
	void refusesStreamsAnywhereButInPlainRequestsOnTcp() throws Exception {
		this.client.send("{call,t,upload,[]}").expectError("server 422");
		this.client.send("{mux,1," + STREAM + "}", "{mux,1,{call,t,ping,[]}}").expectError("protocol 400");
		this.client.send("{mux,1,{call,t,download,[1]}}").expectError("protocol 400");
		RawClient webSocket = this.server.connect(Transport.BINARY);
		webSocket.send(STREAM, "{call,t,upload,[]}").expectError("protocol 400");
		webSocket.send("{call,t,download,[1]}").expectError("protocol 400");
		assertThat(RawClient.errorOf(RawHttp.call(this.server.webPort(), "{call,t,download,[1]}")))
			.isEqualTo("protocol 400");
	}

	@Test
	void answersACastThatNeverReadsItsStream() throws Exception {
		try (TestGateway refusing = new TestGateway((builder) -> builder
			.interceptor((call, chain) -> Mono.error(new BertServerException(503, "paused"))))) {
			refusing.connect()
				.send(STREAM, "{cast,t,upload,[]}")
				.write(this.client.frame(new byte[8 << 20]))
				.write(END)
				.expect("{noreply}");
		}
	}

}
