package io.bertgateway.autoconfigure.gateway;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.testing.Erlang.erl;

/**
 * The ways to a method of the {@link Bank}. Each tells a call's fate in the same words:
 * the result, with keys in lower case and without underscores, or why there is none.
 */
enum Door {

	JSON, CONVERTER, TCP, WEBSOCKET, WEBSOCKET_HEADER, HTTP;

	static final String NO_LOGIN = "no login";

	static final String FORBIDDEN = "forbidden";

	static final String INVALID = "invalid";

	static final String FAILED = "failed";

	private static final BertMapper TERMS = new BertMapper();

	private static final String ERLANG = "application/x-erlang-binary";

	String fateOf(StartedApplication application, Attempt attempt) throws Exception {
		String[] headers = (attempt.authorization() != null) ? new String[] { "Authorization", attempt.authorization() }
				: new String[0];
		return switch (this) {
			case JSON, CONVERTER -> post(application, attempt, headers);
			case TCP -> converse(application.tcp(), attempt);
			case WEBSOCKET -> converse(application.webSocket(), attempt);
			case WEBSOCKET_HEADER -> {
				RawWebSocket client = (headers.length > 0) ? application.webSocket(String.join(": ", headers))
						: application.webSocket();
				yield (client.status == 101) ? fateOf(client.call(attempt.call())) : fateOf(client.status);
			}
			case HTTP -> {
				HttpResponse<byte[]> response = RawHttp.post(application.httpPort(),
						RawClient.encode(erl(attempt.call())), headers);
				yield (response.statusCode() == 401) ? NO_LOGIN : fateOf(RawClient.decode(response.body()));
			}
		};
	}

	private String post(StartedApplication application, Attempt attempt, String[] headers) throws Exception {
		String type = (this == JSON) ? "application/json" : ERLANG;
		byte[] body = (attempt.json() == null) ? new byte[0] : (this == JSON)
				? attempt.json().getBytes(StandardCharsets.UTF_8) : RawClient.encode(erl(attempt.term()));
		HttpResponse<byte[]> response = RawHttp.send(
				application.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class),
				"/bank/" + attempt.function(),
				HttpRequest.newBuilder()
					.POST(HttpRequest.BodyPublishers.ofByteArray(body))
					.headers("Content-Type", type, "Accept", type),
				headers);
		return (response.statusCode() != 200) ? fateOf(response.statusCode()) : describe((this == JSON)
				? JsonMapper.shared().readValue(response.body(), Object.class) : valueOf(response.body()));
	}

	/** A Flux arrives as terms that each follow their length. */
	private static Object valueOf(byte[] body) {
		if (body[0] == (byte) 131) {
			return TERMS.readValue(body, Object.class);
		}
		List<Object> values = new ArrayList<>();
		ByteBuffer frames = ByteBuffer.wrap(body);
		while (frames.hasRemaining()) {
			byte[] term = new byte[frames.getInt()];
			frames.get(term);
			values.add(TERMS.readValue(term, Object.class));
		}
		return values;
	}

	private static String converse(RawClient client, Attempt attempt) throws Exception {
		if (attempt.authorization() != null) {
			Term answer = client.call("{call,'Auth',auth,[" + tokenOf(attempt.authorization()) + "]}");
			if (!answer.equals(erl("{reply,ok}"))) {
				return fateOf(answer);
			}
		}
		return fateOf(client.call(attempt.call()));
	}

	private static String tokenOf(String authorization) {
		String value = authorization.substring(authorization.indexOf(' ') + 1);
		return authorization.startsWith("Bearer ") ? "<<\"" + value + "\">>" : "{'"
				+ new String(Base64.getDecoder().decode(value), StandardCharsets.UTF_8).replace(":", "','") + "'}";
	}

	private static String fateOf(Term answer) {
		if (answer.asTuple().isTagged("reply", 2)) {
			return describe(TERMS.readValue(RawClient.encode(answer.asTuple().get(1)), Object.class));
		}
		String error = RawClient.errorOf(answer);
		return error.startsWith("user") ? FAILED : fateOf(Integer.parseInt(error.substring(error.indexOf(' ') + 1)));
	}

	private static String fateOf(int status) {
		return switch (status) {
			case 401 -> NO_LOGIN;
			case 403 -> FORBIDDEN;
			case 400, 422 -> INVALID;
			case 500 -> FAILED;
			default -> "status " + status;
		};
	}

	private static String describe(Object value) {
		if (value instanceof Map<?, ?> map) {
			Map<String, String> fields = new TreeMap<>();
			map.forEach((key, field) -> fields.put(key.toString().replace("_", "").toLowerCase(Locale.ROOT),
					describe(field)));
			return fields.toString();
		}
		return (value instanceof List<?> list) ? list.stream().map(Door::describe).toList().toString()
				: String.valueOf(value);
	}

	/**
	 * One call.
	 *
	 * @param authorization the value of that header, or null
	 * @param function the name of the function and of its route
	 * @param json the argument as JSON, or null for none
	 * @param term the same as Erlang text
	 */
	record Attempt(String authorization, String function, String json, String term) {

		String call() {
			return "{call,'Bank'," + this.function + ",[" + ((this.term != null) ? this.term : "") + "]}";
		}

	}

}
