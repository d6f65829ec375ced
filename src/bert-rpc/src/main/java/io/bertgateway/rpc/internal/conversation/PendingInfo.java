package io.bertgateway.rpc.internal.conversation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.protocol.Request;

/** The info packets that wait for their requests: only so many, and only so long. */
final class PendingInfo {

	private static final long MAX_BYTES = 256 * 1024;

	private static final Request TOO_LARGE = new Request.BadInfo(
			BertError.protocol(413, "The info packets that wait for a request are too large"));

	private final Map<Term, Modifiers> wrapped = new TreeMap<>();

	private final Budget budget;

	private final Alarm alarm;

	private final int maxIds;

	private @Nullable Modifiers plain;

	private long bytes;

	PendingInfo(Budget budget, Alarm alarm, int maxIds) {
		this.budget = budget;
		this.alarm = alarm;
		this.maxIds = maxIds;
	}

	/** Takes a packet and its lease, unless too many Ids have one and no request. */
	boolean add(Arrival packet) {
		Request info = packet.request();
		if (info instanceof Request.UseDialect || info instanceof Request.OtherInfo) {
			packet.discard();
			return true;
		}
		Term id = packet.id();
		Modifiers modifiers = (id != null) ? this.wrapped.get(id) : this.plain;
		if (modifiers == null) {
			if (id != null && this.wrapped.size() >= this.maxIds) {
				return false;
			}
			modifiers = new Modifiers(this.budget, this.alarm, packet.text());
			if (id != null) {
				this.wrapped.put(id, modifiers);
			}
			else {
				this.plain = modifiers;
			}
		}
		boolean holdsTerms = info instanceof Request.Callback || info instanceof Request.Trace
				|| info instanceof Request.Cache;
		long before = modifiers.lease().size();
		modifiers.apply((holdsTerms && this.bytes + packet.lease().size() > MAX_BYTES) ? TOO_LARGE : info,
				packet.lease());
		this.bytes += modifiers.lease().size() - before;
		return true;
	}

	/** Removes what waits for a request. Its lease is the caller's. */
	@Nullable Modifiers take(@Nullable Term id) {
		Modifiers modifiers = this.plain;
		if (id != null) {
			modifiers = this.wrapped.remove(id);
		}
		else {
			this.plain = null;
		}
		if (modifiers != null) {
			this.bytes -= modifiers.lease().size();
		}
		return modifiers;
	}

	void forget(@Nullable Term id) {
		Modifiers modifiers = take(id);
		if (modifiers != null) {
			modifiers.lease().close();
		}
	}

	/**
	 * Lets go of what has waited too long. The next plain request learns of that, but an
	 * Id is forgotten, so the refusals that those have earned are returned.
	 */
	List<Arrival> expire(Duration timeout) {

		if (this.plain != null) {
			expire(this.plain, timeout);
		}
		List<Arrival> refusals = new ArrayList<>(0);
		this.wrapped.entrySet().removeIf((entry) -> {
			Modifiers modifiers = entry.getValue();
			boolean expired = expire(modifiers, timeout);
			BertError error = modifiers.error();
			if (expired && error != null) {
				refusals.add(new Arrival(entry.getKey(), new Request.Invalid(error), modifiers.lease(),
						modifiers.isText(), false, null));
			}
			return expired;
		});
		return refusals;
	}

	boolean holdsMemory() {
		return this.bytes > 0;
	}

	/** Gives all that waits its whole time again. */
	void restartTime() {
		if (this.plain != null) {
			this.plain.restartTime();
		}
		if (!this.wrapped.isEmpty()) {
			this.wrapped.values().forEach(Modifiers::restartTime);
		}
	}

	private boolean expire(Modifiers modifiers, Duration timeout) {
		long size = modifiers.lease().size();
		boolean expired = modifiers.expire(timeout);
		this.bytes -= expired ? size : 0;
		return expired;
	}

	void discard() {
		forget(null);
		List.copyOf(this.wrapped.keySet()).forEach(this::forget);
	}

}
