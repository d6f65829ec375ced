package io.bertgateway.peers;

import java.util.List;

import io.bertgateway.peers.proto.OrderList;
import io.bertgateway.peers.proto.OrderMessage;

/** Copies records to and from gRPC's messages. */
public final class Messages {

	private Messages() {
	}

	public static OrderMessage messageOf(Order order) {
		return OrderMessage.newBuilder()
			.setId(order.id())
			.setCustomer(order.customer())
			.setSku(order.sku())
			.setQuantity(order.quantity())
			.setPrice(order.price())
			.setConfirmed(order.confirmed())
			.build();
	}

	public static OrderList messageOf(List<Order> orders) {
		OrderList.Builder list = OrderList.newBuilder();
		orders.forEach((order) -> list.addOrders(messageOf(order)));
		return list.build();
	}

	public static Order orderOf(OrderMessage message) {
		return new Order(message.getId(), message.getCustomer(), message.getSku(), message.getQuantity(),
				message.getPrice(), message.getConfirmed());
	}

	public static List<Order> ordersOf(OrderList list) {
		return list.getOrdersList().stream().map(Messages::orderOf).toList();
	}

}
