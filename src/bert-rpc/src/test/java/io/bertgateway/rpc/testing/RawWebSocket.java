package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;

import static org.assertj.core.api.Assertions.assertThat;

/** A {@link RawClient} that frames as RFC 6455 says. */
public final class RawWebSocket extends RawClient {

	public static final int FINAL = 0x80;

	private static final byte[] MASK = { 0x37, (byte) 0xFA, 0x21, 0x3D };

	private final boolean base64;

	public final int status;

	/** Sends the handshake, with more header lines if given. */
	public RawWebSocket(int port, boolean base64, String... headers) throws IOException {
		super(new Socket(InetAddress.getLoopbackAddress(), port));
		this.base64 = base64;
		write(("GET /bert/ws HTTP/1.1\r\nHost: localhost:" + port + "\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
				+ "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\nSec-WebSocket-Version: 13\r\n"
				+ Arrays.stream(headers).map((header) -> header + "\r\n").collect(Collectors.joining()) + "\r\n")
			.getBytes(StandardCharsets.UTF_8));
		StringBuilder response = new StringBuilder();
		while (response.indexOf("\r\n\r\n") < 0) {
			response.append((char) this.in.readUnsignedByte());
		}
		this.status = Integer.parseInt(response.substring(9, 12));
	}

	@Override
	public byte[] frame(byte[] message) {
		return this.base64 ? frame(FINAL | 1, Base64.getEncoder().encode(message)) : frame(FINAL | 2, message);
	}

	public static byte[] frame(int firstByte, byte[] payload) {
		ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) firstByte);
		if (payload.length < 126) {
			frame.put((byte) (0x80 | payload.length));
		}
		else if (payload.length < 65536) {
			frame.put((byte) 0xFE).putShort((short) payload.length);
		}
		else {
			frame.put((byte) 0xFF).putLong(payload.length);
		}
		frame.put(MASK);
		for (int i = 0; i < payload.length; i++) {
			frame.put((byte) (payload[i] ^ MASK[i & 3]));
		}
		return Arrays.copyOf(frame.array(), frame.position());
	}

	/** Asserts the opcode of the next frame, pings aside, and returns its payload. */
	public byte[] expectFrame(int opcode) throws IOException {
		int first = this.in.readUnsignedByte();
		int length = this.in.readUnsignedByte();
		byte[] payload = new byte[(length < 126) ? length
				: ((length == 126) ? this.in.readUnsignedShort() : (int) this.in.readLong())];
		this.in.readFully(payload);
		if (first == (FINAL | 9) && opcode != 9) {
			return expectFrame(opcode);
		}
		assertThat(first).as("the frame's first byte").isEqualTo(FINAL | opcode);
		return payload;
	}

	@Override
	public byte[] receiveBytes() throws IOException {
		return this.base64 ? Base64.getDecoder().decode(expectFrame(1)) : expectFrame(2);
	}

	public int closeStatus() throws IOException {
		int status = ByteBuffer.wrap(expectFrame(8)).getShort();
		super.expectClosed();
		return status;
	}

	@Override
	public void expectClosed() throws IOException {
		closeStatus();
	}

}
