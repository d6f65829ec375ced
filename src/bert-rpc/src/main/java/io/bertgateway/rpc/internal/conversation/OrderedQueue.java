package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

import io.bertgateway.rpc.internal.exchange.ServerExchange;

/** The plain requests, which run one after another and are answered in order. */
final class OrderedQueue {

	private final Deque<ServerExchange> exchanges = new ArrayDeque<>(0);

	private final Supervisor supervisor;

	OrderedQueue(Supervisor supervisor) {
		this.supervisor = supervisor;
	}

	void add(ServerExchange exchange) {
		ServerExchange last = this.exchanges.peekLast();
		if (last != null) {
			last.precede(exchange);
		}
		this.exchanges.add(exchange);
	}

	/** Answers requests while they are ready, and tells whether any was. */
	boolean proceed() {
		boolean answered = false;
		ServerExchange head;
		while ((head = this.exchanges.peek()) != null) {
			if (head.isWaiting()) {
				if (!this.supervisor.mayStart(head)) {
					break;
				}
				head.start();
			}
			if (!head.proceed()) {
				this.supervisor.watch(head);
				break;
			}
			this.exchanges.remove();
			this.supervisor.conclude(head);
			answered = true;
		}
		return answered;
	}

	int size() {
		return this.exchanges.size();
	}

	boolean isEmpty() {
		return this.exchanges.isEmpty();
	}

	/** Returns them last first, so that ending one does not start the next. */
	List<ServerExchange> backwards() {
		List<ServerExchange> all = new ArrayList<>(this.exchanges);
		Collections.reverse(all);
		return all;
	}

	void clear() {
		this.exchanges.clear();
	}

}
