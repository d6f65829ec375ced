package io.bertgateway.peers.server;

import java.util.List;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.security.config.annotation.rsocket.RSocketSecurity;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.rsocket.core.PayloadSocketAcceptorInterceptor;
import org.springframework.stereotype.Controller;

import io.bertgateway.peers.Order;
import io.bertgateway.peers.Orders;
import io.bertgateway.peers.Tokens;

/** RSocket's request and response. A connection logs in once, with its setup. */
@Controller
@Profile("rsocket")
class RSocketOrders {

	private final Orders orders;

	RSocketOrders(Orders orders) {
		this.orders = orders;
	}

	@Bean
	static PayloadSocketAcceptorInterceptor rsocketLogins(RSocketSecurity security, ReactiveJwtDecoder decoder) {
		return security
			.authorizePayload((payloads) -> payloads.setup()
				.hasAuthority(Tokens.AUTHORITY)
				.anyRequest()
				.hasAuthority(Tokens.AUTHORITY))
			.jwt((jwt) -> jwt.authenticationManager(new JwtReactiveAuthenticationManager(decoder)))
			.build();
	}

	@MessageMapping("confirm")
	Order confirm(Order order) {
		return this.orders.confirm(order);
	}

	@MessageMapping("confirm-all")
	List<Order> confirmAll(List<Order> orders) {
		return this.orders.confirmAll(orders);
	}

}
