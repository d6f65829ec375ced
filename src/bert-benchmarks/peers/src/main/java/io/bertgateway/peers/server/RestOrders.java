package io.bertgateway.peers.server;

import java.util.List;

import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

import io.bertgateway.peers.Order;
import io.bertgateway.peers.Orders;

/** REST with JSON, on either web stack. */
@RestController
@Profile({ "mvc", "webflux" })
class RestOrders {

	private final Orders orders;

	RestOrders(Orders orders) {
		this.orders = orders;
	}

	@PostMapping("/confirm")
	Order confirm(@RequestBody Order order) {
		return this.orders.confirm(order);
	}

	@PostMapping("/confirm-all")
	List<Order> confirmAll(@RequestBody List<Order> orders) {
		return this.orders.confirmAll(orders);
	}

}
