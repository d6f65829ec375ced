package io.bertgateway.benchmarks.soak;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** One blocking TCP connection to the soaked gateway. */
final class Caller implements AutoCloseable {

	/** An answer of this size is a reply, and is not kept. */
	private static final int LARGE = 100_000;

	private static final BertWriter WRITER = BertWriter.of(Dialect.ERLANG);

	private static final BertReader READER = BertReader.builder().build();

	private final Socket socket;

	private final DataInputStream in;

	Caller(int port) throws IOException {
		this.socket = new Socket(InetAddress.getLoopbackAddress(), port);
		this.socket.setTcpNoDelay(true);
		this.socket.setSoTimeout(60_000);
		this.in = new DataInputStream(this.socket.getInputStream());
	}

	static Term request(String kind, String module, String function, Term... arguments) {
		return Term.tuple(Term.atom(kind), Term.atom(module), Term.atom(function), Term.list(arguments));
	}

	static byte[] frame(Term packet) {
		byte[] bytes = WRITER.write(packet);
		return ByteBuffer.allocate(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes).array();
	}

	static byte[] login(String name) {
		return frame(request("call", "Auth", "auth", Term.atom(name)));
	}

	Caller write(byte[] bytes) throws IOException {
		this.socket.getOutputStream().write(bytes);
		return this;
	}

	Term receive() throws IOException {
		int length = this.in.readInt();
		if (length >= LARGE) {
			this.in.skipNBytes(length);
			return Term.tuple(Term.atom("reply"), Term.integer(length));
		}
		byte[] bytes = new byte[length];
		this.in.readFully(bytes);
		return READER.read(bytes);
	}

	/** Returns the tag of the next answer, or the type and the code of its error. */
	String outcome() throws IOException {
		TupleTerm packet = receive().asTuple();
		if (!packet.isTagged("error", 2)) {
			return packet.get(0).toString();
		}
		TupleTerm error = packet.get(1).asTuple();
		return error.get(0) + " " + error.get(1);
	}

	@Override
	public void close() throws IOException {
		this.socket.close();
	}

}
