package io.bertgateway.rpc.internal.conversation;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.module.Identity;

/**
 * What a connection's earlier packets have settled: its caller, its dialect, pending
 * info.
 */
final class Session {

	/**
	 * Info packets may wait for their request for ever, so they may keep only this much.
	 */
	private static final long MAX_PENDING_CHARGE = 256 * 1024;

	private final Conversation conversation;

	private final Conversations shared;

	private final Map<Term, Modifiers> wrappedInfo = new TreeMap<>();

	private @Nullable Modifiers plainInfo;

	private Caller caller;

	private Dialect dialect;

	private boolean cachePackets;

	private int loginFailures;

	private long pendingCharge;

	Session(Conversation conversation, Conversations shared, Caller caller, Dialect dialect, boolean cachePackets) {
		this.conversation = conversation;
		this.shared = shared;
		this.caller = caller;
		this.dialect = dialect;
		this.cachePackets = cachePackets;
	}

	void introduce(UnaryOperator<Caller> change) {
		this.caller = change.apply(this.caller);
	}

	Identity identity() {
		return this.caller.identity();
	}

	/** Takes an info packet, unless too many ids have one and no request. */
	boolean inform(Packet packet) {
		Modifiers modifiers = (packet.id != null) ? this.wrappedInfo.get(packet.id) : this.plainInfo;
		if (modifiers == null && packet.id != null && this.wrappedInfo.size() >= this.shared.limits().maxInFlight()) {
			return false;
		}
		modifiers = (modifiers != null) ? modifiers : new Modifiers();
		if (packet.id != null) {
			this.wrappedInfo.put(packet.id, modifiers);
		}
		else {
			this.plainInfo = modifiers;
		}
		if (packet.type != Packet.Type.INFO || !modifiers.apply(packet, this.conversation.carriesStreams())) {
			this.conversation.account().release(packet.charge);
		}
		else if (this.pendingCharge + packet.charge > MAX_PENDING_CHARGE) {
			modifiers.refuseAsTooLarge();
			this.conversation.account().release(packet.charge);
		}
		else {
			modifiers.charge += packet.charge;
			this.pendingCharge += packet.charge;
		}
		this.cachePackets |= modifiers.cacheAware;
		if (modifiers.dialect != null) {
			this.dialect = modifiers.dialect;
			modifiers.dialect = null;
		}
		return true;
	}

	void forget(Term id) {
		Modifiers modifiers = this.wrappedInfo.remove(id);
		if (modifiers != null) {
			this.pendingCharge -= modifiers.charge;
			this.conversation.account().release(modifiers.charge);
		}
	}

	/** Makes the job of a request, which uses up the info packets before it. */
	Job jobFor(Packet packet) {
		Modifiers modifiers = this.plainInfo;
		if (packet.id != null) {
			modifiers = this.wrappedInfo.remove(packet.id);
		}
		else {
			this.plainInfo = null;
		}
		Dialect dialect = packet.version2 ? Dialect.BERT_V2 : this.dialect;
		Call call = packet.toCall(dialect, this.caller);
		Job job = new Job(this.conversation, this.shared, packet, call, dialect);
		if (modifiers != null) {
			packet.charge += modifiers.charge;
			this.pendingCharge -= modifiers.charge;
		}
		if (call == null) {
			return job;
		}
		if (modifiers != null) {
			call.modify(modifiers.lowPriority, (packet.upload != null) ? packet.upload.input() : null,
					modifiers.callback);
			if (modifiers.error != null) {
				call.refuse(modifiers.error);
			}
		}
		if (packet.id == null && this.conversation.carriesStreams()) {
			call.allowStreams();
		}
		if (this.cachePackets) {
			job.allowCaching((modifiers != null) ? modifiers.validation : null);
		}
		this.shared.dispatcher.resolve(call);
		return job;
	}

	/** Takes the outcome of a login, and tells whether the connection may go on. */
	boolean noteLogin(Job login, Answer answer) {
		Identity identity = (login.call != null && answer.error() == null) ? login.call.loggedIn() : null;
		if (identity == null) {
			return ++this.loginFailures < this.shared.limits().maxLoginFailures();
		}
		this.caller = this.caller.as(identity);
		return true;
	}

	/**
	 * Returns how long the identity of a call lasts. A new login of its principal renews
	 * it, and another's ends it.
	 */
	long nanosUntilExpiry(Call call) {
		Identity current = this.caller.identity();
		if (!call.identity().isAnonymous() && !current.isSamePrincipal(call.identity())) {
			return 0;
		}
		long left = nanosLeft(call.identity());
		return (left != Long.MAX_VALUE && this.shared.dispatcher.isOpenTo(call, current))
				? Math.max(left, nanosLeft(current)) : left;
	}

	private static long nanosLeft(Identity identity) {
		Instant end = identity.expiresAt();
		if (end == null) {
			return Long.MAX_VALUE;
		}
		// A day at a time, so that a distant end does not overflow.
		Instant now = Instant.now();
		return identity.isExpired() ? 0
				: Duration.between(now, Collections.min(List.of(end, now.plus(Duration.ofDays(1))))).toNanos();
	}

}
