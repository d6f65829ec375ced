package io.bertgateway.rpc.internal.conversation;

import io.bertgateway.core.BertReader;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.exchange.ResponseWriters;
import io.bertgateway.rpc.internal.flow.MemoryBudget;
import io.bertgateway.rpc.limits.GatewayLimits;

/** The open conversations of a gateway, and what they share. */
public final class Conversations {

	private final Dispatcher dispatcher;

	private final BertReader reader;

	private final ResponseWriters writers;

	private final ConnectionSlots slots;

	private volatile boolean draining;

	public Conversations(Dispatcher dispatcher) {
		GatewayLimits limits = dispatcher.limits();
		this.dispatcher = dispatcher;
		this.reader = BertReader.builder().limits(limits.message()).build();
		this.writers = new ResponseWriters(limits.message());
		this.slots = new ConnectionSlots(limits.maxConnections(), dispatcher.shortages());
	}

	public GatewayLimits limits() {
		return this.dispatcher.limits();
	}

	public MemoryBudget budget() {
		return this.dispatcher.budget();
	}

	public Dispatcher dispatcher() {
		return this.dispatcher;
	}

	public int count() {
		return this.slots.count();
	}

	/**
	 * Starts a conversation, on the transport's loop. If the gateway cannot take it, it
	 * says so and closes when it first proceeds.
	 */
	public Conversation open(Transport transport, ConversationSettings settings) {
		Conversation conversation = new Conversation(transport, settings, this.dispatcher, this.reader, this.writers,
				this.slots);
		if (!this.slots.tryTake(conversation.occupant())) {
			conversation.turnAway(this.slots.full());
		}
		else if (this.draining) {
			conversation.turnAway(Errors.SHUTTING_DOWN);
		}
		return conversation;
	}

	/** Has each conversation answer what it has received, refuse the rest, and close. */
	public void drain() {
		this.draining = true;
		this.slots.forEach(ConnectionSlots.Occupant::drain);
	}

	public void abortAll() {
		this.slots.forEach(ConnectionSlots.Occupant::abort);
	}

	public void resume() {
		this.draining = false;
	}

}
