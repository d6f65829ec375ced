package io.bertgateway.rpc.internal.dispatch;

/** The names that every gateway has. */
public final class BuiltInNames {

	public static final String AUTH_MODULE = "Auth";

	static final String AUTH_FUNCTION = "auth";

	private BuiltInNames() {
	}

}
