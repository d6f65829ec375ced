package io.bertgateway.rpc.internal.conversation;

import java.time.Duration;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.exchange.ServerExchange;
import io.bertgateway.rpc.internal.flow.Alarm;

/** Ends the exchanges whose time is up, or has the alarm ring when it will be. */
record Timekeeper(Alarm alarm, Session session, Duration callTimeout) {

	void watch(ServerExchange exchange, ConversationState state) {
		Call call = exchange.call();
		if (call == null) {
			return;
		}
		BertError error = null;
		if (state.isDraining() && exchange.isSubscription()) {
			error = Errors.SHUTTING_DOWN;
		}
		else if (exchange.isOpenEnded() && hasExpired(call)) {
			error = Errors.EXPIRED;
		}
		else if (!exchange.isAnswered() && hasTimedOut(exchange, state)) {
			error = Errors.timedOut(call, this.callTimeout);
		}
		if (error != null) {
			exchange.fail(error);
		}
	}

	private boolean hasExpired(Call call) {
		long left = this.session.nanosUntilExpiry(call);
		if (left > 0 && left != Long.MAX_VALUE) {
			this.alarm.ringBy(this.alarm.now() + left);
		}
		return left <= 0;
	}

	// After a FIN not even a reset shows, so a quiet subscription must not keep the
	// connection.
	private boolean hasTimedOut(ServerExchange exchange, ConversationState state) {
		long since = exchange.stillSince(this.alarm.now());
		return (exchange.isTimed() || !state.takesInput()) && this.alarm.isDue(since + this.callTimeout.toNanos());
	}

}
