package io.bertgateway.rpc.node.internal.listener;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.conversation.Conversation;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.FailureLog;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.exchange.EncodedResponse;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Envelope;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.transport.ChannelTransport;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.node.internal.LocalNode;
import io.bertgateway.rpc.node.internal.RemoteNode;

/**
 * The processes that one node has spawned here, as requests of its conversation. A call
 * is a wrapped request. A node cannot hold its processes back as a client does its
 * requests, so calls past {@code max-in-flight} wait in line. A cast is a plain request,
 * for which the conversation stops reading rather than refuse what nobody would be told
 * of.
 */
final class Processes {

	private static final Term UNDEFINED_FUNCTION = Term.atom("undef");

	private final Map<Long, Caller> running = new HashMap<>();

	private final Map<Long, Waiting> line = new LinkedHashMap<>();

	private final Queue<Spawn> casts = new ArrayDeque<>();

	private final LocalNode local;

	private final RemoteNode remote;

	private final Conversation conversation;

	private final GatewayLimits limits;

	private final FailureLog log;

	private final ErpcReader reader;

	private final SignalWriter writer;

	private final Alarm alarm;

	private long lastId;

	private boolean takesCalls = true;

	Processes(NodeSettings settings, RemoteNode remote, ChannelTransport transport, Dispatcher dispatcher,
			SignalWriter writer) {
		this.local = settings.node();
		this.remote = remote;
		this.conversation = transport.conversation();
		this.limits = dispatcher.limits();
		this.log = dispatcher.log();
		this.reader = new ErpcReader(this.limits.message(), settings.aliases(), this.conversation.account());
		this.writer = writer;
		this.alarm = new Alarm(transport.loop(), () -> this.conversation.post(this::refuseOverdue));
	}

	/** Takes a spawn request, whose arguments start at an offset of its frame. */
	void spawn(TupleTerm control, Frame frame, int offset) {
		long id = ++this.lastId;
		Spawn spawn = new Spawn(control,
				new PidTerm(this.local.name(), (int) id, (int) (id >>> 32), this.local.creation()), this.writer);
		spawn.announce();
		ErpcRequest request = this.reader.read(control.get(4), frame, offset);
		if (request == null) {
			Term stack = (control.get(4) instanceof TupleTerm entry && entry.size() == 3)
					? ErpcRequest.stackOf(entry.get(0), entry.get(1), entry.get(2)) : ListTerm.EMPTY;
			spawn.exit(Term.tuple(UNDEFINED_FUNCTION, stack));
			return;
		}
		// Calls that wait come first, so that a flood of casts cannot starve them.
		startWaiting();
		if (request.tag() == null) {
			this.casts.add(spawn);
			this.conversation.receive(new Envelope<>(null, request.request()), request.lease());
			this.conversation.proceed();
		}
		else if (this.takesCalls) {
			call(id, new Caller(spawn, request.tag(), request.stack()), request);
		}
		else {
			request.lease().close();
		}
	}

	private void call(long id, Caller call, ErpcRequest request) {
		if (hasRoom()) {
			start(id, call, request);
		}
		else if (request.request() instanceof Request.Invalid invalid) {
			request.lease().close();
			call.fail(invalid.error());
		}
		else {
			long deadline = this.alarm.now() + this.limits.callTimeout().toNanos();
			this.line.put(id, new Waiting(call, request, deadline));
			this.alarm.ringBy(deadline);
		}
	}

	private boolean hasRoom() {
		return this.running.size() + this.casts.size() < this.limits.maxInFlight();
	}

	private void start(long id, Caller call, ErpcRequest request) {
		this.running.put(id, call);
		this.conversation.receive(new Envelope<>(Term.integer(id), request.request()), request.lease());
	}

	private void startWaiting() {
		while (!this.line.isEmpty() && hasRoom()) {
			Long id = this.line.keySet().iterator().next();
			Waiting first = Objects.requireNonNull(this.line.remove(id));
			start(id, first.call(), first.request());
		}
	}

	private void refuseOverdue() {
		for (Iterator<Waiting> calls = this.line.values().iterator(); calls.hasNext();) {
			Waiting first = calls.next();
			if (!this.alarm.isDue(first.deadline())) {
				return;
			}
			calls.remove();
			first.fail(BertError.protocol(429, Errors.past("max-in-flight", "The call has waited for "
					+ this.limits.callTimeout().toMillis() + " ms behind " + this.limits.maxInFlight() + " others")));
		}
	}

	/** Cancels a call if its caller, who has timed out or died, was all that watched. */
	void demonitor(Term process, Term monitor) {
		if (!(process instanceof PidTerm pid)) {
			return;
		}
		long id = (long) pid.serial() << 32 | Integer.toUnsignedLong(pid.id());
		Caller call = this.running.get(id);
		Waiting waiting = this.line.get(id);
		if (call != null && call.spawn().isOnlyWatchedBy(monitor)) {
			cancel(id);
			startWaiting();
		}
		else if (waiting != null && waiting.call().spawn().isOnlyWatchedBy(monitor)) {
			this.line.remove(id);
			waiting.request().lease().close();
		}
	}

	private void cancel(long id) {
		this.running.remove(id);
		this.conversation.receive(new Envelope<>(Term.integer(id), new Request.Cancel()),
				Lease.empty(this.conversation.account()));
	}

	/** Ends the process of an answer, whose bytes are the bare result. */
	void answer(EncodedResponse response) {
		Term id = response.id();
		Caller call = (id != null) ? this.running.remove(id.asInteger().longValue()) : null;
		BertError error = (call != null && response.error() == null) ? problemWith(response.bytes()) : response.error();
		if (call != null && error == null) {
			call.spawn().returnResult(call.tag(), response.bytes(), response.lease(), this.conversation.account());
		}
		else {
			response.lease().close();
			if (id == null) {
				endCast(error);
			}
			else if (call != null && error != null) {
				call.fail(error);
			}
		}
		if (!this.line.isEmpty()) {
			// The conversation is in the middle of its own work.
			this.conversation.post(this::startWaiting);
		}
	}

	private @Nullable BertError problemWith(byte[] result) {
		try {
			this.remote.checkReadable(result, 0, result.length);
			return null;
		}
		catch (TermException ex) {
			return BertError.server(500, "The answer cannot be sent: " + ex.getMessage());
		}
	}

	private void endCast(@Nullable BertError error) {
		Spawn cast = this.casts.poll();
		if (cast == null) {
			return;
		}
		cast.exit((error != null) ? error.toTerm().asTuple().get(1) : Term.atom("normal"));
		if (error != null) {
			this.log.add("A cast from the node " + this.remote.name().name(), new Refusal(error));
		}
	}

	/** Cancels all calls, and those that are still to be read. Casts go on. */
	void cancelCalls() {
		this.takesCalls = false;
		refuseWaiting();
		List.copyOf(this.running.keySet()).forEach(this::cancel);
	}

	/** Ends the calls that have not started, and never will. */
	void refuseWaiting() {
		this.alarm.stop();
		List<Waiting> all = List.copyOf(this.line.values());
		this.line.clear();
		all.forEach((waiting) -> waiting.fail(Errors.SHUTTING_DOWN));
	}

	/** Who waits for a call, and what its answer needs. */
	private record Caller(Spawn spawn, Term tag, Term stack) {

		void fail(BertError error) {
			this.spawn.raise(this.tag, error, this.stack);
		}

	}

	private record Waiting(Caller call, ErpcRequest request, long deadline) {

		void fail(BertError error) {
			this.request.lease().close();
			this.call.fail(error);
		}

	}

}
