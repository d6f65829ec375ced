package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.tcp.TcpClient;

/** Asks the Erlang Port Mapper Daemon of a host where a node listens. */
public final class Epmd {

	public static final int DEFAULT_PORT = 4369;

	static final int NAMES_REQ = 110;

	static final int ALIVE2_X_RESP = 118;

	static final int PORT2_RESP = 119;

	static final int ALIVE2_REQ = 120;

	static final int ALIVE2_RESP = 121;

	static final int PORT_PLEASE2_REQ = 122;

	private Epmd() {
	}

	/** Returns the port, if EPMD could listen on it. */
	public static int checkPort(int port) {
		if (port < 1 || port > 65535) {
			throw new IllegalArgumentException("epmd-port must be from 1 to 65535, but is " + port);
		}
		return port;
	}

	/** Returns the port of the node whose name, before the "@", is given. */
	public static Mono<Integer> portOf(String node, String host, int epmdPort) {
		byte[] request = request(PORT_PLEASE2_REQ, node.getBytes(StandardCharsets.UTF_8));
		return TcpClient.newConnection()
			.host(host)
			.port(epmdPort)
			.connect()
			.onErrorMap((failure) -> new IOException(
					"no EPMD answers on port " + epmdPort + " (" + failure.getMessage() + ")", failure))
			.flatMap((connection) -> ask(connection, request).doFinally((signal) -> connection.dispose()))
			.flatMap((answer) -> port(answer, node));
	}

	static byte[] request(int type, byte[] body) {
		return ByteBuffer.allocate(3 + body.length)
			.putShort((short) (1 + body.length))
			.put((byte) type)
			.put(body)
			.array();
	}

	/** A refusal has two bytes, and the port is in the first four of any other answer. */
	private static Mono<List<Integer>> ask(Connection connection, byte[] request) {
		return connection.outbound()
			.sendByteArray(Mono.just(request))
			.then()
			.thenMany(connection.inbound().receive().asByteArray())
			.concatMapIterable(
					(bytes) -> IntStream.range(0, Math.min(4, bytes.length)).mapToObj((i) -> bytes[i] & 0xff).toList())
			.take(4)
			.collectList();
	}

	private static Mono<Integer> port(List<Integer> answer, String node) {
		boolean epmd = answer.size() >= 2 && answer.get(0) == PORT2_RESP;
		if (epmd && answer.get(1) == 0 && answer.size() == 4) {
			return Mono.just(answer.get(2) << 8 | answer.get(3));
		}
		return Mono.error(new IOException(
				epmd ? "EPMD knows no node named '" + node + "'" : "what answers on EPMD's port is not EPMD"));
	}

}
