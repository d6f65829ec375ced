package io.bertgateway.rpc.internal.dispatch;

import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import org.jspecify.annotations.Nullable;

/**
 * The context of a call's observation. Micrometer keeps tags in a map, and sorts them
 * whenever a handler asks. These stay a sorted list until someone else has a use for the
 * map.
 */
final class CallContext extends ReceiverContext<TraceOrigin> {

	private @Nullable KeyValues sorted;

	CallContext(TraceOrigin origin, KeyValues tags) {
		super((carrier, name) -> carrier.headers().apply(name), Kind.SERVER);
		setCarrier(origin);
		this.sorted = tags;
	}

	/** Replaces the tags, of which only the outcome differs from the first. */
	synchronized void end(KeyValues tags, KeyValue outcome) {
		if (this.sorted != null) {
			this.sorted = tags;
		}
		else {
			super.addLowCardinalityKeyValue(outcome);
		}
	}

	@Override
	public synchronized KeyValues getLowCardinalityKeyValues() {
		return (this.sorted != null) ? this.sorted : super.getLowCardinalityKeyValues();
	}

	@Override
	public @Nullable KeyValue getLowCardinalityKeyValue(String key) {
		moveToMap();
		return super.getLowCardinalityKeyValue(key);
	}

	@Override
	public Observation.Context addLowCardinalityKeyValue(KeyValue tag) {
		moveToMap();
		return super.addLowCardinalityKeyValue(tag);
	}

	@Override
	public Observation.Context removeLowCardinalityKeyValue(String key) {
		moveToMap();
		return super.removeLowCardinalityKeyValue(key);
	}

	private synchronized void moveToMap() {
		if (this.sorted != null) {
			this.sorted.forEach(super::addLowCardinalityKeyValue);
			this.sorted = null;
		}
	}

}
