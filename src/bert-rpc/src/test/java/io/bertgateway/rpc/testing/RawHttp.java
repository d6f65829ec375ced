package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

import io.bertgateway.core.Term;

import static io.bertgateway.testing.Erlang.erl;

/** Calls over HTTP with the JDK's own client. */
public final class RawHttp {

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	/** Posts a body to the RPC route. The headers are a name, its value, and so on. */
	public static HttpResponse<byte[]> post(int port, byte[] body, String... headers)
			throws IOException, InterruptedException {
		return send(port, "/bert/rpc",
				HttpRequest.newBuilder()
					.POST(HttpRequest.BodyPublishers.ofByteArray(body))
					.header("Content-Type", "application/x-erlang-binary"),
				headers);
	}

	/** Returns the answer to a packet that is given as Erlang text. */
	public static Term call(int port, String packet, String... headers) throws IOException, InterruptedException {
		return RawClient.decode(post(port, RawClient.encode(erl(packet)), headers).body());
	}

	public static HttpResponse<byte[]> get(int port, String path, String... headers)
			throws IOException, InterruptedException {
		return send(port, path, HttpRequest.newBuilder(), headers);
	}

	public static HttpResponse<byte[]> send(int port, String path, HttpRequest.Builder request, String... headers)
			throws IOException, InterruptedException {
		for (int i = 0; i < headers.length; i += 2) {
			request.setHeader(headers[i], headers[i + 1]);
		}
		return CLIENT.send(
				request.uri(URI.create("http://127.0.0.1:" + port + path)).timeout(Duration.ofSeconds(30)).build(),
				HttpResponse.BodyHandlers.ofByteArray());
	}

}
