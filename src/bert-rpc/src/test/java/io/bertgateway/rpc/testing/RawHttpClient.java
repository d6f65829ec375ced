package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;

/** A {@link RawClient} that posts each message, over one HTTP/1.1 connection. */
public final class RawHttpClient extends RawClient {

	private static final Pattern LENGTH = Pattern.compile("(?i)\r\ncontent-length: *(\\d+)");

	public RawHttpClient(int port) throws IOException {
		super(new Socket(InetAddress.getLoopbackAddress(), port));
	}

	@Override
	public byte[] frame(byte[] message) {
		byte[] head = ("POST /bert/rpc HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-erlang-binary\r\n"
				+ "Content-Length: " + message.length + "\r\n\r\n")
			.getBytes(StandardCharsets.US_ASCII);
		return ByteBuffer.allocate(head.length + message.length).put(head).put(message).array();
	}

	@Override
	public byte[] receiveBytes() throws IOException {
		StringBuilder head = new StringBuilder();
		while (head.indexOf("\r\n\r\n") < 0) {
			head.append((char) this.in.readUnsignedByte());
		}
		Matcher length = LENGTH.matcher(head);
		assertThat(length.find()).as("a length in %s", head).isTrue();
		return this.in.readNBytes(Integer.parseInt(length.group(1)));
	}

}
