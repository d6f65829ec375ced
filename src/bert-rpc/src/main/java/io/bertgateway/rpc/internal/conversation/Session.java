package io.bertgateway.rpc.internal.conversation;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Requester;
import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.rpc.internal.exchange.ResponseStyle;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.module.Identity;

/** What a connection's earlier packets have settled: who calls, and in which dialect. */
final class Session {

	private final Dispatcher dispatcher;

	private final Account account;

	/** Read by whichever thread looks for a connection to evict. */
	private volatile Requester requester;

	private Dialect dialect;

	private boolean cachePackets;

	private int loginFailures;

	private TraceOrigin trace = TraceOrigin.NONE;

	Session(Dispatcher dispatcher, ConversationSettings settings) {
		this.dispatcher = dispatcher;
		this.requester = settings.requester();
		this.dialect = settings.dialect();
		this.cachePackets = settings.cachePackets();
		this.account = dispatcher.budget().open(dispatcher.standingOf(settings.requester()));
	}

	Account account() {
		return this.account;
	}

	Requester requester() {
		return this.requester;
	}

	/** Safe on any thread. */
	Standing standing() {
		return this.dispatcher.standingOf(this.requester);
	}

	void locate(InetSocketAddress address) {
		Requester known = this.requester;
		this.requester = new Requester(known.transport(), address, known.openModules(), known.identity());
	}

	void traceFrom(TraceOrigin origin) {
		this.trace = origin;
	}

	TraceOrigin trace() {
		return this.trace;
	}

	void identify(Identity identity) {
		this.requester = this.requester.as(identity);
		updateStanding();
	}

	/** A login that has expired is no longer worth a member's memory. */
	void updateStanding() {
		Standing standing = standing();
		if (standing != this.account.standing()) {
			this.account.moveTo(standing);
		}
	}

	/** Takes from an info packet what holds for the rest of the connection. */
	void learnFrom(Request info) {
		if (info instanceof Request.UseDialect use) {
			this.dialect = use.dialect();
		}
		this.cachePackets |= info instanceof Request.Cache;
	}

	ResponseStyle styleOf(Arrival request, @Nullable Term validation) {
		return new ResponseStyle(request.id(), request.version2() ? Dialect.BERT_V2 : this.dialect, request.text(),
				this.cachePackets, validation);
	}

	/** Takes the outcome of a login, and tells whether the connection may go on. */
	boolean noteLogin(Call login, @Nullable BertError error) {
		Identity identity = (error == null) ? login.loggedIn() : null;
		if (identity != null) {
			identify(identity);
			return true;
		}
		// A login that could not be checked says nothing of its token.
		boolean outage = error != null
				&& (error.type().equals(BertError.SERVER) || error.type().equals(BertError.PROXY));
		return outage || ++this.loginFailures < this.dispatcher.limits().maxLoginFailures();
	}

	/**
	 * Returns how long the identity of a call lasts. A new login of its principal renews
	 * it, and another's or a logout ends it.
	 */
	long nanosUntilExpiry(Call call) {
		Identity current = this.requester.identity();
		if (!call.identity().isAnonymous() && !current.isSamePrincipal(call.identity())) {
			return 0;
		}
		long left = nanosLeft(call.identity());
		return (left != Long.MAX_VALUE && this.dispatcher.isOpenTo(call, current)) ? Math.max(left, nanosLeft(current))
				: left;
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
