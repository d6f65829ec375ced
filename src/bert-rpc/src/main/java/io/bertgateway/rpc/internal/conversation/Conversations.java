package io.bertgateway.rpc.internal.conversation;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.limits.GatewayLimits;

/** The open conversations of a gateway, and what they share. */
public final class Conversations {

	final Dispatcher dispatcher;

	final BertReader reader;

	final Answers answers;

	private final GatewayLimits limits;

	private final MemoryBudget budget;

	private final Set<Conversation> open = ConcurrentHashMap.newKeySet();

	private final AtomicInteger count = new AtomicInteger();

	private volatile boolean draining;

	public Conversations(Dispatcher dispatcher, GatewayLimits limits) {
		this.dispatcher = dispatcher;
		this.limits = limits;
		this.reader = BertReader.builder().limits(limits.message()).build();
		this.answers = new Answers(limits.message());
		this.budget = new MemoryBudget(limits.maxBuffered());
	}

	public GatewayLimits limits() {
		return this.limits;
	}

	public MemoryBudget budget() {
		return this.budget;
	}

	public Dispatcher dispatcher() {
		return this.dispatcher;
	}

	public int count() {
		return this.count.get();
	}

	/**
	 * Starts a conversation, on the wire's event loop. If the gateway cannot take it, it
	 * says so and closes when it is first advanced.
	 */
	public Conversation open(Wire wire, Caller caller, Dialect dialect, boolean cachePackets) {
		Conversation conversation = new Conversation(this, wire, caller, dialect, cachePackets);
		boolean fits = this.count.incrementAndGet() <= this.limits.maxConnections() || evictOne();
		this.open.add(conversation);
		if (this.draining) {
			conversation.turnAway(Errors.SHUTTING_DOWN);
		}
		else if (!fits) {
			conversation.turnAway(BertError.server(503, Errors.past("max-connections",
					"The gateway has " + this.limits.maxConnections() + " connections")));
		}
		return conversation;
	}

	private boolean evictOne() {
		while (true) {
			Conversation longestIdle = null;
			for (Conversation conversation : this.open) {
				if (conversation.isEvictable()
						&& (longestIdle == null || conversation.lastActive() - longestIdle.lastActive() < 0)) {
					longestIdle = conversation;
				}
			}
			if (longestIdle == null) {
				return false;
			}
			if (remove(longestIdle)) {
				longestIdle.post(longestIdle::drain);
				return true;
			}
		}
	}

	boolean remove(Conversation conversation) {
		boolean removed = this.open.remove(conversation);
		if (removed) {
			this.count.decrementAndGet();
		}
		return removed;
	}

	/** Has each conversation answer what it has received, refuse the rest, and close. */
	public void drain() {
		this.draining = true;
		this.open.forEach((conversation) -> conversation.post(conversation::drain));
	}

	public void abortAll() {
		this.open.forEach((conversation) -> conversation.post(conversation::abort));
	}

	public void resume() {
		this.draining = false;
	}

}
