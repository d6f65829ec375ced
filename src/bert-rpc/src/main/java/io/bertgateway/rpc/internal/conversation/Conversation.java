package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.BlockingThreads;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.Identity;

/**
 * Orders the requests of one connection. A packet waits in the inbox while a login runs
 * or the peer does not read, and is then admitted: a plain request to the queue, whose
 * head runs, and a wrapped one to run beside the others. All state belongs to the wire's
 * loop.
 */
public final class Conversation {

	/** A connection that holds this much reads no further request while one waits. */
	private static final long MAX_WAITING_BYTES = 8 * 1024 * 1024;

	private final Conversations shared;

	private final GatewayLimits limits;

	private final Wire wire;

	private final MemoryBudget.Account account;

	private final Intake intake;

	private final Outlet outlet;

	private final Mailbox mailbox;

	private final Alarm alarm;

	private final Session session;

	private final Queue<Packet> inbox = new ArrayDeque<>(0);

	private final Queue<Job> plain = new ArrayDeque<>(0);

	// A tree, since the ids are the client's choice, and so are their hash codes.
	private final Map<Term, Job> wrapped = new TreeMap<>();

	private @Nullable Job login;

	private @Nullable Batch batch;

	private int casts;

	private boolean wasBlocked;

	private boolean hasAnswered;

	private boolean draining;

	/** Set when no more input will be taken: the way to close once all is answered. */
	private Wire.@Nullable Ending ending;

	private boolean over;

	/** The connection's identity while it waits for nothing but subscriptions. */
	private volatile @Nullable Identity idleAs;

	private volatile long lastActive = System.nanoTime();

	Conversation(Conversations shared, Wire wire, Caller caller, Dialect dialect, boolean cachePackets) {
		this.shared = shared;
		this.limits = shared.limits();
		this.wire = wire;
		this.account = shared.budget().open();
		this.intake = new Intake(this, shared.reader, this.account);
		this.outlet = new Outlet(wire, this.account);
		this.mailbox = new Mailbox(wire, (failure) -> {
			shared.dispatcher.log().addConnectionFailure(failure);
			wire.close(Wire.Ending.ABORTED);
		});
		this.alarm = new Alarm(wire.loop(), this::checkDeadlines);
		this.session = new Session(this, shared, caller, dialect, cachePackets);
		this.idleAs = wire.isOneShot() ? null : caller.identity();
	}

	public Intake intake() {
		return this.intake;
	}

	public MemoryBudget.Account account() {
		return this.account;
	}

	/**
	 * Sets what a proxy or a certificate says of the caller, before the first request.
	 */
	public void introduce(UnaryOperator<Caller> change) {
		this.session.introduce(change);
	}

	Outlet outlet() {
		return this.outlet;
	}

	boolean carriesStreams() {
		return this.wire.carriesStreams();
	}

	/** Runs a task on the loop and then advances. Safe on any thread. */
	public void post(Runnable task) {
		this.mailbox.post(task);
	}

	void stir(Job job) {
		if (job.packet.id == null) {
			this.mailbox.wake();
		}
		else {
			post(() -> stepWrapped(job));
		}
	}

	boolean wantsRequests() {
		int waiting = this.plain.size() + this.inbox.size();
		return this.ending == null && waiting < this.limits.maxInFlight()
				&& (waiting == 0 || this.account.held() < Math.min(MAX_WAITING_BYTES, this.limits.maxBuffered() / 16));
	}

	void arrive(Packet packet) {
		if (this.over) {
			return;
		}
		if (this.draining && packet.isAnswered()) {
			packet.type = Packet.Type.INVALID;
			packet.error = Errors.SHUTTING_DOWN;
		}
		else if (this.wire.isOneShot() && (packet.id != null || !packet.isAnswered())) {
			packet.type = Packet.Type.INVALID;
			packet.id = null;
		}
		if (this.idleAs != null) {
			this.idleAs = null;
		}
		this.inbox.add(packet);
		admitWaiting();
	}

	private void admitWaiting() {
		while (!this.inbox.isEmpty() && this.login == null && this.outlet.isFree() && !this.over) {
			Packet packet = this.inbox.remove();
			if (packet.id != null) {
				admitWrapped(packet, packet.id);
			}
			else if (packet.isAnswered()) {
				this.plain.add(jobFor(packet));
			}
			else {
				this.session.inform(packet);
			}
		}
	}

	private Job jobFor(Packet packet) {
		Job job = this.session.jobFor(packet);
		if (job.call != null && job.call.isLogin()) {
			this.login = job;
		}
		return job;
	}

	private void admitWrapped(Packet packet, Term id) {
		Job running = this.wrapped.get(id);
		if (packet.type == Packet.Type.MORE || packet.type == Packet.Type.CANCEL) {
			this.account.release(packet.charge);
			control(packet, id, running);
		}
		else if (!packet.isAnswered()) {
			if (!this.session.inform(packet)) {
				refuseWrapped(packet, tooManyInFlight());
			}
		}
		else if (running != null) {
			refuseWrapped(packet, BertError.protocol(400, "The id " + id + " is still in use"));
		}
		else if (this.wrapped.size() + this.plain.size() >= this.limits.maxInFlight() || mustWaitForCasts(packet)) {
			refuseWrapped(packet, tooManyInFlight());
		}
		else {
			Job job = jobFor(packet);
			this.wrapped.put(id, job);
			job.start();
			stepWrapped(job);
		}
	}

	private BertError tooManyInFlight() {
		return BertError.protocol(429,
				Errors.past("max-in-flight", this.limits.maxInFlight() + " requests are under way on this connection"));
	}

	private boolean mustWaitForCasts(Packet packet) {
		return packet.type == Packet.Type.CAST && this.casts >= this.limits.maxInFlight();
	}

	private void refuseWrapped(Packet packet, BertError error) {
		Job job = this.session.jobFor(packet);
		finish(job, job.answerTo(error));
	}

	// A packet for a request that has ended crossed its answer, which is nobody's fault.
	private void control(Packet packet, Term id, @Nullable Job job) {
		if (packet.type == Packet.Type.CANCEL) {
			this.session.forget(id);
			if (job != null) {
				this.wrapped.remove(id);
				abandon(job);
			}
		}
		else if (job != null) {
			job.credit = Operators.addCap(job.credit, packet.credit());
			stepWrapped(job);
		}
	}

	private void stepWrapped(Job job) {
		Term id = Objects.requireNonNull(job.packet.id);
		if (this.wrapped.get(id) != job) {
			return;
		}
		Answer answer = job.step();
		if (answer != null) {
			this.wrapped.remove(id);
			finish(job, answer);
			return;
		}
		this.wasBlocked |= !this.outlet.isFree();
		watch(job);
	}

	/** Does all that can be done now. The wire flushes afterwards. */
	public void advance() {
		do {
			admitWaiting();
		}
		while (advancePlain() && !this.inbox.isEmpty());
		if (this.wasBlocked && this.outlet.isFree()) {
			this.wasBlocked = false;
			List.copyOf(this.wrapped.values()).forEach(this::stepWrapped);
		}
		boolean answered = this.plain.isEmpty() && this.inbox.isEmpty();
		if (answered && this.ending != null) {
			// No credit can come any more.
			this.wrapped.values()
				.stream()
				.filter(Job::isStarved)
				.forEach((job) -> fail(job,
						BertError.protocol(400, "The connection has ended before the subscription")));
		}
		if (answered && this.wrapped.isEmpty() && (this.ending != null || this.draining)) {
			end((this.ending != null) ? this.ending : Wire.Ending.GOING_AWAY);
		}
		if (this.hasAnswered) {
			// Pings and single bytes do not count as activity, or they would keep a place
			// for good.
			this.hasAnswered = false;
			this.lastActive = System.nanoTime();
		}
		boolean idle = answered && !this.over && !this.wire.isOneShot()
				&& (this.wrapped.isEmpty() || this.wrapped.values().stream().allMatch(Job::isSubscription));
		this.idleAs = idle ? this.session.identity() : null;
	}

	/** Answers plain requests while they are ready, and tells whether any was. */
	private boolean advancePlain() {
		boolean advanced = false;
		Job job;
		while ((job = this.plain.peek()) != null && (!job.isWaiting() || startPlain(job))) {
			Answer answer = job.step();
			if (answer == null) {
				watch(job);
				break;
			}
			this.plain.remove();
			finish(job, answer);
			advanced = true;
		}
		return advanced;
	}

	/** Tells whether the job has been started, or is about to be by a batch. */
	private boolean startPlain(Job job) {
		if (this.batch != null && !this.batch.isOver()) {
			return true;
		}
		this.batch = null;
		if (!job.isWaiting()) {
			return true;
		}
		if (!this.outlet.isFree() || mustWaitForCasts(job.packet)) {
			return false;
		}
		BlockingThreads.Lane lane = (job.call != null) ? this.shared.dispatcher.laneOf(job.call) : null;
		if (lane != null) {
			this.batch = Batch.start(lane, this.plain, this.shared.dispatcher);
		}
		else {
			job.start();
		}
		return true;
	}

	private void finish(Job job, Answer ready) {
		Answer answer = ready;
		this.hasAnswered = true;
		boolean inMidStream = job.packet.id == null && this.outlet.isStreaming();
		if (!inMidStream && !this.outlet.trySend(answer, job.isText())) {
			answer = job.answerTo(Errors.noMemory("the answer"));
			this.outlet.trySend(answer, job.isText());
		}
		boolean mayGoOn = true;
		if (job == this.login) {
			mayGoOn = this.session.noteLogin(job, answer);
			this.wrapped.values().forEach(this::watch);
		}
		retire(job, answer.error());
		// A stream has no way to report a failure but to lack its terminator.
		if (inMidStream || answer.closes() || !mayGoOn) {
			end(Wire.Ending.REFUSED);
		}
	}

	private void abandon(Job job) {
		job.fail(Errors.CANCELLED);
		retire(job, Errors.CANCELLED);
	}

	private void retire(Job job, @Nullable BertError error) {
		if (job == this.login) {
			this.login = null;
		}
		Call call = job.call;
		Upload upload = job.packet.upload;
		Mono<Void> castEnd = (call != null) ? this.shared.dispatcher.end(call, error) : null;
		if (call == null || (castEnd == null && (error == null || !call.isBlocking()))) {
			this.account.release(job.packet.charge);
			return;
		}
		// The work goes on: as a cast, or in a function that has not heeded its interrupt
		// yet.
		long charge = job.packet.charge
				+ ((castEnd != null && upload != null && upload.isEnded()) ? upload.handOver() : 0);
		this.account.detach(charge);
		if (castEnd == null) {
			call.afterBlocking(() -> this.shared.budget().release(charge));
			return;
		}
		this.casts++;
		castEnd.subscribe(null, null, () -> {
			this.shared.budget().release(charge);
			post(() -> this.casts--);
		});
	}

	/** Ends a job that is past its deadline, or has the alarm ring when it will be. */
	private void watch(Job job) {
		Call call = job.call;
		if (call == null || job.answer() != null) {
			return;
		}
		job.startTime();
		long now = System.nanoTime();
		long untilExpiry = job.isSubscription() ? this.session.nanosUntilExpiry(call) : Long.MAX_VALUE;
		long left = Math.min(untilExpiry, (job.isTimed() || this.ending != null)
				? job.lastProgress() + this.limits.callTimeout().toNanos() - now : Long.MAX_VALUE);
		if (this.draining && job.isSubscription()) {
			fail(job, Errors.SHUTTING_DOWN);
		}
		else if (left <= 0) {
			fail(job, (untilExpiry <= 0) ? Errors.EXPIRED : Errors.timedOut(call, this.limits.callTimeout()));
		}
		else if (left != Long.MAX_VALUE) {
			this.alarm.ringBy(now + left);
		}
	}

	private void fail(Job job, BertError error) {
		if (job.packet.id == null && this.batch != null) {
			this.batch.stop();
		}
		job.fail(error);
		job.stir();
	}

	private void checkDeadlines() {
		this.wrapped.values().forEach(this::watch);
		this.wire.wake();
	}

	/** Notes that the peer sends no more. What it has sent is still answered. */
	public void endInput(Wire.Ending ending) {
		if (this.ending == null) {
			this.ending = ending;
			// After a FIN not even a reset shows, so a quiet subscription must not keep
			// the connection.
			this.wrapped.values().forEach(this::watch);
		}
	}

	void turnAway(BertError error) {
		this.intake.refuse(error, false);
		endInput(Wire.Ending.GOING_AWAY);
	}

	/** Tells whether the gateway wants this connection gone. */
	public boolean isUnwanted() {
		return this.draining || this.ending != null;
	}

	void drain() {
		this.draining = true;
		this.wrapped.values().forEach(this::watch);
	}

	boolean isEvictable() {
		Identity identity = this.idleAs;
		return identity != null && (identity.isAnonymous() || identity.isExpired());
	}

	long lastActive() {
		return this.lastActive;
	}

	void abort() {
		stopWork();
		this.wire.close(Wire.Ending.ABORTED);
	}

	private void end(Wire.Ending ending) {
		if (!this.over) {
			stopWork();
			this.wire.close(ending);
		}
	}

	/** Cancels all calls: nobody will read their answers. Accepted casts run on. */
	public void stopWork() {
		if (this.over) {
			return;
		}
		this.over = true;
		this.ending = Wire.Ending.ABORTED;
		this.alarm.stop();
		if (this.batch != null) {
			this.batch.stop();
		}
		List<Job> jobs = new ArrayList<>(this.plain);
		jobs.addAll(this.wrapped.values());
		this.plain.clear();
		this.wrapped.clear();
		this.inbox.clear();
		jobs.forEach(this::abandon);
		this.intake.breakStream(BertError.protocol(400, "The connection has ended before the byte stream"));
	}

	/** Notes that the connection is gone. */
	public void closed() {
		stopWork();
		this.account.close();
		this.shared.remove(this);
	}

}
