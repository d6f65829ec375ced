package io.bertgateway.rpc.testing;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** A blocking client on a bare socket, which sends whatever a test wants sent. */
public class RawClient implements AutoCloseable {

	private static final BertWriter WRITER = BertWriter.builder().dialect(Dialect.ERLANG).limits(Limits.NONE).build();

	private static final BertReader READER = BertReader.builder().limits(Limits.NONE).build();

	public final Socket socket;

	public final DataInputStream in;

	public RawClient(Socket socket) throws IOException {
		this.socket = socket;
		socket.setTcpNoDelay(true);
		socket.setSoTimeout(30_000);
		this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
	}

	public static RawClient tcp(int port) throws IOException {
		return new RawClient(new Socket(InetAddress.getLoopbackAddress(), port));
	}

	public static byte[] encode(Term term) {
		return WRITER.write(term);
	}

	public static Term decode(byte[] bytes) {
		return READER.read(bytes);
	}

	/** Returns the type and the code of an error, wrapped or not, such as "server 2". */
	public static String errorOf(Term answer) {
		TupleTerm fields = errorFields(answer);
		return fields.get(0) + " " + fields.get(1);
	}

	public static String detailOf(Term answer) {
		return errorFields(answer).get(3).asBinary().text();
	}

	private static TupleTerm errorFields(Term answer) {
		TupleTerm packet = answer.asTuple().isTagged("mux", 3) ? answer.asTuple().get(2).asTuple() : answer.asTuple();
		assertThat(packet.isTagged("error", 2)).as("%s is an error", answer.toString(300)).isTrue();
		return packet.get(1).asTuple();
	}

	/** Returns a message with the framing of this transport. */
	public byte[] frame(byte[] message) {
		return ByteBuffer.allocate(4 + message.length).putInt(message.length).put(message).array();
	}

	public byte[] frame(String packet) {
		return frame(encode(erl(packet)));
	}

	public RawClient write(byte[] bytes) throws IOException {
		this.socket.getOutputStream().write(bytes);
		return this;
	}

	/** Sends packets, given as Erlang text, in one write. */
	public RawClient send(String... packets) throws IOException {
		ByteArrayOutputStream all = new ByteArrayOutputStream();
		for (String packet : packets) {
			all.write(frame(packet));
		}
		return write(all.toByteArray());
	}

	public RawClient send(Term packet) throws IOException {
		return write(frame(encode(packet)));
	}

	public byte[] receiveBytes() throws IOException {
		byte[] message = new byte[this.in.readInt()];
		this.in.readFully(message);
		return message;
	}

	public Term receive() throws IOException {
		return decode(receiveBytes());
	}

	public Term call(String... packets) throws IOException {
		return send(packets).receive();
	}

	/** Asserts that these packets, given as Erlang text, come next. */
	public RawClient expect(String... packets) throws IOException {
		for (String packet : packets) {
			assertThat(receive()).isEqualTo(erl(packet));
		}
		return this;
	}

	/** Asserts that an error such as "server 2" comes next, and returns its detail. */
	public String expectError(String typeAndCode) throws IOException {
		Term answer = receive();
		assertThat(errorOf(answer)).as("%s", answer).isEqualTo(typeAndCode);
		return detailOf(answer);
	}

	public void expectClosed() throws IOException {
		assertThat(this.in.read()).as("the next byte").isEqualTo(-1);
	}

	/** Ends the connection as a crashed client does. */
	public void reset() throws IOException {
		this.socket.setSoLinger(true, 0);
		this.socket.close();
	}

	@Override
	public void close() throws IOException {
		this.socket.close();
	}

}
