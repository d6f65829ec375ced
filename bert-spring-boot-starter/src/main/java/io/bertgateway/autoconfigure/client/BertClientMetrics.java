package io.bertgateway.autoconfigure.client;

import java.util.function.ToIntFunction;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

import io.bertgateway.rpc.client.AddressStatus;
import io.bertgateway.rpc.client.BertClient;

/**
 * The gauges of one client, for each of its addresses.
 */
public final class BertClientMetrics implements MeterBinder {

	private final String name;

	private final BertClient client;

	public BertClientMetrics(String name, BertClient client) {
		this.name = name;
		this.client = client;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		for (int index = 0; index < this.client.status().size(); index++) {
			gauge(registry, index, "bert.client.up", "1 unless the address is known to be down",
					(status) -> status.isUp() ? 1 : 0);
			gauge(registry, index, "bert.client.connections", "Open connections", AddressStatus::connections);
			gauge(registry, index, "bert.client.in.flight", "Requests on the connections", AddressStatus::inFlight);
			gauge(registry, index, "bert.client.queued", "Requests that wait for a connection", AddressStatus::queued);
		}
	}

	private void gauge(MeterRegistry registry, int index, String meter, String description,
			ToIntFunction<AddressStatus> value) {
		Gauge.builder(meter, this.client, (measured) -> value.applyAsInt(measured.status().get(index)))
			.description(description)
			.tags("client", this.name, "address", this.client.status().get(index).address())
			.register(registry);
	}

}
