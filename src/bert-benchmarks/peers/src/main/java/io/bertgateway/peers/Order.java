package io.bertgateway.peers;

/** The small record that every call carries there and back. */
public record Order(long id, String customer, String sku, int quantity, double price, boolean confirmed) {

	static Order sample(int number) {
		return new Order(1_000_000L + number, "customer-" + number, "SKU-" + (7000 + number), 1 + number % 9,
				(1999 + number) / 100.0, false);
	}

}
