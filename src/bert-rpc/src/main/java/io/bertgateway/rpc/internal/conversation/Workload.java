package io.bertgateway.rpc.internal.conversation;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.CallOptions;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.dispatch.Reception;
import io.bertgateway.rpc.internal.exchange.ExchangeContext;
import io.bertgateway.rpc.internal.exchange.ResponseStyle;
import io.bertgateway.rpc.internal.exchange.ServerExchange;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.flow.Mailbox;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertCall;

/**
 * The exchanges of one conversation. It admits a plain request to the ordered queue and a
 * wrapped one to the multiplexed table, and holds back whatever follows a login.
 */
final class Workload implements Supervisor {

	private final ExchangeContext context;

	private final Session session;

	private final Loop loop;

	private final Mailbox mailbox;

	private final Timekeeper timekeeper;

	private final PendingInfo pendingInfo;

	private final OrderedQueue ordered = new OrderedQueue(this);

	private final MultiplexedTable multiplexed;

	private final Consumer<ServerExchange> onProgress = this::requestTurn;

	private final Owner owner;

	private final boolean carriesStreams;

	private final int maxInFlight;

	private @Nullable ServerExchange login;

	private int runningCasts;

	/** That of the requests which have been admitted in this turn. */
	private @Nullable Reception reception;

	Workload(Owner owner, Transport transport, ExchangeContext context, Session session, Mailbox mailbox, Alarm alarm) {
		GatewayLimits limits = context.dispatcher().limits();
		this.owner = owner;
		this.context = context;
		this.session = session;
		this.loop = transport.loop();
		this.mailbox = mailbox;
		this.carriesStreams = transport.carriesStreams();
		this.maxInFlight = transport.maxInFlight(limits.maxInFlight());
		this.timekeeper = new Timekeeper(alarm, session, limits.callTimeout());
		this.pendingInfo = new PendingInfo(context.budget(), alarm, this.maxInFlight);
		this.multiplexed = new MultiplexedTable(this, context.outlet());
	}

	int maxInFlight() {
		return this.maxInFlight;
	}

	int plainCount() {
		return this.ordered.size();
	}

	boolean isEmpty() {
		return this.ordered.isEmpty() && this.multiplexed.isEmpty();
	}

	boolean hasOnlySubscriptions() {
		return this.ordered.isEmpty() && this.multiplexed.hasOnlySubscriptions();
	}

	boolean canAdmit() {
		return this.login == null && this.context.outlet().isFree();
	}

	void admit(Arrival packet) {
		Term id = packet.id();
		Request request = packet.request();
		if (request.asInvocation() == null && request instanceof Request.Info) {
			this.session.learnFrom(request);
			if (!this.pendingInfo.add(packet)) {
				refuse(packet, tooManyInFlight());
			}
		}
		else if (id == null) {
			this.ordered.add(open(packet));
		}
		else if (request.isAnswered()) {
			admitWrapped(packet, id);
		}
		else {
			packet.discard();
			control(id, request);
		}
	}

	private void admitWrapped(Arrival packet, Term id) {
		if (this.multiplexed.get(id) != null) {
			refuse(packet, BertError.protocol(400, "The id " + id + " is still in use"));
		}
		else if (this.multiplexed.size() + this.ordered.size() >= this.maxInFlight
				|| (packet.request() instanceof Request.Cast && this.runningCasts >= this.maxInFlight)) {
			refuse(packet, tooManyInFlight());
		}
		else {
			this.multiplexed.start(id, open(packet));
		}
	}

	private BertError tooManyInFlight() {
		return BertError.protocol(429,
				Errors.past("max-in-flight", this.maxInFlight + " requests are under way on this connection"));
	}

	/** Answers a wrapped packet at once. */
	private void refuse(Arrival packet, BertError error) {
		ServerExchange exchange = open(packet);
		exchange.fail(error);
		conclude(exchange);
	}

	// A packet for a request that has ended crossed its answer, which is nobody's fault.
	private void control(Term id, Request request) {
		if (request instanceof Request.More more) {
			ServerExchange exchange = this.multiplexed.get(id);
			if (exchange != null) {
				exchange.addCredit(more.credit());
				this.multiplexed.proceed(exchange);
			}
			return;
		}
		this.pendingInfo.forget(id);
		ServerExchange exchange = this.multiplexed.remove(id);
		if (exchange != null) {
			exchange.abandon();
			countCast(exchange);
		}
	}

	/** Makes the exchange of a request, which uses up the info packets before it. */
	private ServerExchange open(Arrival packet) {
		Modifiers modifiers = this.pendingInfo.take(packet.id());
		if (modifiers != null) {
			packet.lease().absorb(modifiers.lease());
		}
		ResponseStyle style = this.session.styleOf(packet, (modifiers != null) ? modifiers.validation() : null);
		Request.Invocation request = packet.request().asInvocation();
		if (request == null) {
			BertError error = (packet.request() instanceof Request.Invalid invalid) ? invalid.error()
					: tooManyInFlight();
			packet.lease().close();
			return ServerExchange.refusing(this.context, style, error, packet.stream());
		}
		boolean streams = this.carriesStreams && packet.id() == null;
		CallOptions options = (modifiers != null) ? modifiers.toOptions(streams, packet.stream())
				: CallOptions.none(streams);
		Execution execution = resolve(request, style.dialect(), options, packet);
		ServerExchange exchange = ServerExchange.of(this.context, style, execution, packet.stream(), this.onProgress);
		if (request instanceof Request.Subscribe subscribe) {
			exchange.addCredit(subscribe.credit());
		}
		if (execution.call().isLogin()) {
			this.login = exchange;
		}
		return exchange;
	}

	// A module's lookup is the application's code, and may throw.
	private Execution resolve(Request.Invocation request, Dialect dialect, CallOptions options, Arrival packet) {
		try {
			return this.context.dispatcher()
				.resolve(request, this.session.requester(), dialect, options.orTracedFrom(this.session.trace()),
						packet.lease(), reception());
		}
		catch (RuntimeException | Error ex) {
			packet.discard();
			throw ex;
		}
	}

	private Reception reception() {
		if (this.reception == null) {
			this.reception = new Reception(this.loop, System.nanoTime());
		}
		return this.reception;
	}

	private void requestTurn(ServerExchange exchange) {
		if (exchange.id() == null) {
			this.mailbox.requestTurn();
		}
		else {
			this.mailbox.post(() -> this.multiplexed.proceed(exchange));
		}
	}

	/** Answers plain requests while they are ready, and tells whether any was. */
	boolean proceedInOrder() {
		this.reception = null;
		return this.ordered.proceed();
	}

	/** Moves on the wrapped requests that have waited for the peer to read. */
	void proceedWrapped() {
		this.multiplexed.resume();
	}

	boolean hasPendingInfo() {
		return this.pendingInfo.holdsMemory();
	}

	/** The time of info packets does not run while it is the gateway that pauses. */
	void watchPendingInfo(boolean listening) {
		if (!listening) {
			this.pendingInfo.restartTime();
			return;
		}
		for (Arrival refusal : this.pendingInfo.expire(this.context.dispatcher().limits().messageTimeout())) {
			conclude(open(refusal));
		}
	}

	/** Looks at all deadlines again. The head of the queue is looked at in each turn. */
	void watchAll() {
		this.multiplexed.watchAll();
	}

	/** Ends those that meet a condition with an error. */
	void failIf(Predicate<ServerExchange> condition, BertError error) {
		all().stream().filter(condition).forEach((exchange) -> exchange.fail(error));
	}

	/** Gives all up: nobody will read the answers. Accepted casts run on. */
	void abandonAll() {
		List<ServerExchange> all = all();
		this.ordered.clear();
		this.multiplexed.clear();
		this.pendingInfo.discard();
		this.context.outlet().discard();
		for (ServerExchange exchange : all) {
			try {
				exchange.abandon();
			}
			catch (RuntimeException ex) {
				this.context.dispatcher().log().addConnectionFailure(ex);
			}
		}
	}

	private List<ServerExchange> all() {
		List<ServerExchange> all = this.ordered.backwards();
		all.addAll(this.multiplexed.all());
		return all;
	}

	@Override
	public boolean mayStart(ServerExchange exchange) {
		return this.context.outlet().isFree() && (this.runningCasts < this.maxInFlight
				|| Objects.requireNonNull(exchange.call()).kind() != BertCall.Kind.CAST);
	}

	@Override
	public void watch(ServerExchange exchange) {
		this.timekeeper.watch(exchange, this.owner.state());
	}

	@Override
	public void conclude(ServerExchange exchange) {
		if (this.owner.state().isOver()) {
			exchange.abandon();
			return;
		}
		ServerExchange.Outcome outcome = exchange.conclude();
		boolean mayGoOn = !outcome.closes();
		if (exchange == this.login) {
			this.login = null;
			mayGoOn &= this.session.noteLogin(Objects.requireNonNull(exchange.call()), outcome.error());
			watchAll();
		}
		countCast(exchange);
		this.owner.answered(mayGoOn);
	}

	private void countCast(ServerExchange exchange) {
		CompletableFuture<Void> castEnd = exchange.castEnd();
		if (castEnd != null && !castEnd.isDone()) {
			this.runningCasts++;
			Mono.fromFuture(castEnd).subscribe(null, null, () -> this.mailbox.post(() -> this.runningCasts--));
		}
	}

	/** The conversation. */
	interface Owner {

		ConversationState state();

		/** Notes an answer, and whether the connection may go on after it. */
		void answered(boolean mayGoOn);

	}

}
