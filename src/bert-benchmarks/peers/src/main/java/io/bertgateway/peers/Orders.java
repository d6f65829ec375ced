package io.bertgateway.peers;

import java.util.List;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** The bean that every server calls. */
@BertModule
public class Orders {

	@BertFunction
	public Order confirm(Order order) {
		return new Order(order.id(), order.customer(), order.sku(), order.quantity(), order.price(), true);
	}

	@BertFunction
	public List<Order> confirmAll(List<Order> orders) {
		return orders.stream().map(this::confirm).toList();
	}

}
