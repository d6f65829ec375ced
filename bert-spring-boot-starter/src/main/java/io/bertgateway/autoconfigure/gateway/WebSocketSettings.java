package io.bertgateway.autoconfigure.gateway;

import java.time.Duration;
import java.util.List;

import org.springframework.context.ApplicationContext;

import io.bertgateway.core.Dialect;
import io.bertgateway.spring.BertConfigurationException;

/** The checked values of {@code bert.gateway.websocket}. */
record WebSocketSettings(List<String> allowedOrigins, Dialect dialect, Duration pingInterval) {

	static WebSocketSettings of(ApplicationContext context, BertGatewayProperties properties) {
		BertGatewayProperties.Websocket websocket = properties.getWebsocket();
		if (websocket.getPingInterval().toMillis() <= 0) {
			throw new BertConfigurationException(
					"bert.gateway.websocket.ping-interval is " + websocket.getPingInterval(), "Make it positive");
		}
		return new WebSocketSettings(websocket.getAllowedOrigins(),
				GatewayFactory.dialect(context, websocket.getDialect(), "bert.gateway.websocket.dialect"),
				websocket.getPingInterval());
	}

}
