package io.bertgateway.peers;

import java.util.List;

import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.service.annotation.HttpExchange;
import org.springframework.web.service.annotation.PostExchange;

import io.bertgateway.spring.annotation.BertExchange;

/** {@link Orders} as a caller sees it, who waits for each answer. */
interface OrdersClient {

	Order confirm(Order order);

	List<Order> confirmAll(List<Order> orders);

	/** Ours. */
	@BertExchange("Orders")
	interface OverBert extends OrdersClient {

	}

	/** For both HTTP clients. */
	@HttpExchange(contentType = MediaType.APPLICATION_JSON_VALUE, accept = MediaType.APPLICATION_JSON_VALUE)
	interface OverHttp extends OrdersClient {

		@Override
		@PostExchange("/confirm")
		Order confirm(@RequestBody Order order);

		@Override
		@PostExchange("/confirm-all")
		List<Order> confirmAll(@RequestBody List<Order> orders);

	}

}
