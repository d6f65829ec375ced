package io.bertgateway.test;

import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

/** A way for a {@link BertTester} to reach a running application. */
public enum Transport {

	/** The first TCP listener. */
	TCP,
	/** The WebSocket at {@code /bert/ws}. */
	WEBSOCKET,
	/** {@code POST /bert/rpc}, which has no subscriptions. */
	HTTP;

	String addressIn(Environment environment) {
		if (this == TCP) {
			int port = environment.getProperty("local.bert.port", int.class, -1);
			Assert.state(port > 0,
					"The application has no TCP listener running: it needs a module, and bert.gateway.tcp.port=0");
			return "tcp://localhost:" + port;
		}
		String root = environment.getProperty("local.bert.web.port");
		if (root == null) {
			String port = environment.getProperty("local.server.port");
			Assert.state(port != null,
					"The application has no web server running: start one on a random port, or set bert.gateway.web.port=0");
			root = port + environment.getProperty("spring.webflux.base-path",
					environment.getProperty("server.servlet.context-path", ""));
		}
		return (this == HTTP) ? "http://localhost:" + root + "/bert/rpc" : "ws://localhost:" + root + "/bert/ws";
	}

}
