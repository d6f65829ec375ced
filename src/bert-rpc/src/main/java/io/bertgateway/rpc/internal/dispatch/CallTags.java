package io.bertgateway.rpc.internal.dispatch;

import java.util.Locale;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/** The tags of a call's measurement. No client can add to their values. */
public enum CallTags {

	MODULE, FUNCTION, KIND, TRANSPORT, OUTCOME;

	public static final String METER = "bert.server.calls";

	private static final String UNKNOWN = "unknown";

	/**
	 * An upstream or a worker may answer with any type and code, so only ours are told
	 * apart.
	 */
	private static final Set<String> OUTCOMES = Set.of("protocol_2", "protocol_400", "protocol_401", "protocol_403",
			"protocol_413", "protocol_429", "server_1", "server_2", "server_422", "server_503", "server_504",
			"proxy_502");

	private final String key = name().toLowerCase(Locale.ROOT);

	public String key() {
		return this.key;
	}

	public String valueOf(Call call, @Nullable BertError error) {
		return switch (this) {
			case MODULE -> Objects.requireNonNullElse(call.knownModule(), UNKNOWN);
			case FUNCTION -> Objects.requireNonNullElse(call.knownFunction(), UNKNOWN);
			case KIND -> switch (call.kind()) {
				case CALL -> "call";
				case CAST -> "cast";
				case SUBSCRIBE -> "subscribe";
			};
			case TRANSPORT -> call.requester().transport();
			case OUTCOME -> outcome(error);
		};
	}

	private static String outcome(@Nullable BertError error) {
		if (error == null) {
			return "ok";
		}
		if (error.equals(Errors.CANCELLED)) {
			return "cancelled";
		}
		String outcome = error.type() + "_" + error.code();
		return OUTCOMES.contains(outcome) ? outcome : (error.type().equals(BertError.USER) ? BertError.USER : "other");
	}

}
