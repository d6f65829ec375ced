package io.bertgateway.rpc.internal.exchange;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.dispatch.ReadyResults;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.dispatch.UnreadResults;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;

/**
 * One request, from its admission to its last answer. It may be started, and its result
 * may come, on any thread; all else happens on the conversation's loop. Whatever becomes
 * of it, it leaves through {@link #release}, once.
 */
public final class ServerExchange {

	private static final AtomicReferenceFieldUpdater<ServerExchange, Stage> STAGE = AtomicReferenceFieldUpdater
		.newUpdater(ServerExchange.class, Stage.class, "stage");

	private final ResponseEncoder encoder;

	private final @Nullable Execution execution;

	private final @Nullable RequestStream stream;

	private final Consumer<ServerExchange> onProgress;

	@SuppressWarnings("NullAway.Init") // Set through its updater, which spares a fence.
	private volatile Stage stage;

	private volatile @Nullable Subscription subscription;

	/** The plain request behind this one, if it may get this one's thread. */
	private volatile @Nullable ServerExchange follower;

	/** The thread that is inside {@link #start}, and looks at the stage afterwards. */
	private @Nullable Thread starter;

	/** What the subscriber has granted before there is a relay. */
	private long credit;

	private boolean timed;

	private long movedAt;

	private ServerExchange(ResponseEncoder encoder, @Nullable Execution execution, @Nullable RequestStream stream,
			Consumer<ServerExchange> onProgress, Stage stage) {
		this.encoder = encoder;
		this.execution = execution;
		this.stream = stream;
		this.onProgress = onProgress;
		STAGE.lazySet(this, stage);
	}

	/**
	 * Returns the exchange of a request for a function.
	 * @param onProgress is told, on any thread, that {@link #proceed()} has work to do
	 */
	public static ServerExchange of(ExchangeContext context, ResponseStyle style, Execution execution,
			@Nullable RequestStream stream, Consumer<ServerExchange> onProgress) {
		return new ServerExchange(new ResponseEncoder(context, style), execution, stream, onProgress, Stage.WAITING);
	}

	/** Returns the exchange of a message that is answered with an error in its turn. */
	public static ServerExchange refusing(ExchangeContext context, ResponseStyle style, BertError error,
			@Nullable RequestStream stream) {
		ResponseEncoder encoder = new ResponseEncoder(context, style);
		return new ServerExchange(encoder, null, stream, (exchange) -> {
		}, new Stage.Answered(encoder.error(error, null)));
	}

	public @Nullable Term id() {
		return this.encoder.style().id();
	}

	public @Nullable Call call() {
		return (this.execution != null) ? this.execution.call() : null;
	}

	/** Returns the end of the work if this is a cast that was accepted. */
	public @Nullable CompletableFuture<Void> castEnd() {
		return (this.execution != null) ? this.execution.castEnd() : null;
	}

	public boolean isWaiting() {
		return this.stage instanceof Stage.Waiting;
	}

	public boolean isAnswered() {
		return this.stage instanceof Stage.Answered;
	}

	/** Notes which plain request is answered after this one. */
	public void precede(ServerExchange next) {
		if (mayShareThread() && next.mayShareThread()) {
			this.follower = next;
		}
	}

	private boolean mayShareThread() {
		return this.execution != null && this.stream == null && this.execution.call().isBlockingCall();
	}

	/** Runs the call, unless another thread has. {@link #proceed()} must follow. */
	public void start() {
		if (this.execution == null || !STAGE.compareAndSet(this, Stage.WAITING, Stage.RUNNING)) {
			return;
		}
		ResultSubscriber subscriber = new ResultSubscriber(this.execution);
		this.starter = Thread.currentThread();
		try {
			Mono<BertResult> result = dispatcher().invoke(this.execution);
			BertResult ready = ReadyResults.valueOf(result);
			if (ready != null) {
				subscriber.onNext(ready);
			}
			else {
				result.subscribe(subscriber);
			}
		}
		catch (Throwable ex) {
			subscriber.onError(ex);
		}
		finally {
			this.starter = null;
		}
		CompletableFuture<Void> castEnd = castEnd();
		if (castEnd != null && this.stream != null && isAnswered()) {
			this.onProgress.accept(this);
		}
	}

	private void settle(Stage result) {
		if (!STAGE.compareAndSet(this, Stage.RUNNING, result)) {
			leave(result);
			return;
		}
		ServerExchange next = this.follower;
		if (next != null && result instanceof Stage.Answered answered && answered.conclusion().error() == null
				&& dispatcher().tryKeepThread(Objects.requireNonNull(next.call()), answered.conclusion().size())) {
			next.start();
		}
		if (this.starter != Thread.currentThread()) {
			this.onProgress.accept(this);
		}
	}

	/** Does what can be done now, and tells whether it is time to {@link #conclude()}. */
	public boolean proceed() {
		Stage stage = this.stage;
		if (stage instanceof Stage.Returned || stage instanceof Stage.Relaying) {
			relay(Objects.requireNonNull(this.execution));
		}
		if (!isAnswered()) {
			return false;
		}
		if (this.stream == null || outlet().isStreaming()) {
			return true;
		}
		if (castEnd() == null) {
			this.stream.discard();
		}
		// The answer to a request stream comes after its terminator.
		return this.stream.isEnded();
	}

	private void relay(Execution execution) {
		Conclusion conclusion;
		try {
			if (this.stage instanceof Stage.Returned returned) {
				subscribeTo(returned.series(), execution);
			}
			conclusion = ((Stage.Relaying) this.stage).relay().proceed();
		}
		catch (Throwable ex) {
			conclusion = this.encoder.error(execution.errorFor(ex), execution);
		}
		if (conclusion != null) {
			leave(STAGE.getAndSet(this, new Stage.Answered(conclusion)));
		}
	}

	private void subscribeTo(BertResult series, Execution execution) {
		Runnable onArrival = () -> this.onProgress.accept(this);
		Call call = execution.call();
		if (series instanceof BertResult.Items items) {
			subscribe(items.terms(),
					(call.kind() == BertCall.Kind.SUBSCRIBE)
							? new SubscriptionRelay(this.encoder, execution, onArrival, this.credit)
							: new ListRelay(this.encoder, execution, onArrival));
		}
		else if (call.carriesStreams()) {
			subscribe(((BertResult.Bytes) series).chunks(), new ByteStreamRelay(this.encoder, execution, onArrival));
		}
		else {
			throw new Refusal(Errors.needsPlainTcp(call.describe()));
		}
	}

	private <T> void subscribe(Flux<T> series, Relay<T, ?> relay) {
		this.stage = new Stage.Relaying(relay);
		series.subscribe(relay);
	}

	public void addCredit(long more) {
		SubscriptionRelay relay = subscriptionRelay();
		if (relay != null) {
			relay.addCredit(more);
		}
		else {
			this.credit = Operators.addCap(this.credit, more);
		}
	}

	private @Nullable SubscriptionRelay subscriptionRelay() {
		return (this.stage instanceof Stage.Relaying relaying && relaying.relay() instanceof SubscriptionRelay relay)
				? relay : null;
	}

	public boolean isSubscription() {
		return subscriptionRelay() != null;
	}

	/** Tells whether this is a subscription with an item ready and no credit for it. */
	public boolean isStarved() {
		SubscriptionRelay relay = subscriptionRelay();
		return relay != null && relay.isStarved();
	}

	/** Tells whether the call's timeout applies. */
	public boolean isTimed() {
		SubscriptionRelay relay = subscriptionRelay();
		return relay == null || relay.isHoarding();
	}

	/** Tells whether this can go on for ever: a subscription, or a byte stream. */
	public boolean isOpenEnded() {
		return (this.stage instanceof Stage.Relaying relaying && !(relaying.relay() instanceof ListRelay))
				|| (this.stream != null && this.stream.isFlowing());
	}

	/** Returns since when it has not moved. The first look starts its time. */
	public long stillSince(long now) {
		boolean relayMoved = this.stage instanceof Stage.Relaying relaying && relaying.relay().hasMoved();
		boolean streamMoved = this.stream != null && this.stream.hasMoved();
		if (!this.timed || relayMoved || streamMoved) {
			this.timed = true;
			this.movedAt = now;
		}
		return this.movedAt;
	}

	/**
	 * Stops the work and makes an error the answer. An answer that it has already stays,
	 * unless that accepts a byte stream which is cut short by this.
	 */
	public void fail(BertError error) {
		boolean cutsStream = this.stream != null && this.stream.isFlowing();
		Stage failed = new Stage.Answered(this.encoder.error(error, this.execution));
		Predicate<Stage> stays = (stage) -> stage instanceof Stage.Ended
				|| (stage instanceof Stage.Answered && !cutsStream);
		Stage before = STAGE.getAndUpdate(this, (stage) -> stays.test(stage) ? stage : failed);
		leave(stays.test(before) ? failed : before);
		if (this.stream != null && cutsStream) {
			this.stream.discard(error);
		}
		this.onProgress.accept(this);
	}

	/** Sends the answer, and ends. */
	public Outcome conclude() {
		Conclusion conclusion = ((Stage.Answered) this.stage).conclusion();
		STAGE.lazySet(this, Stage.ENDED);
		// A stream has no way to report a failure but to lack its terminator.
		boolean inMidStream = id() == null && outlet().isStreaming();
		try {
			if (inMidStream) {
				conclusion.discard();
			}
			else {
				outlet().send(conclusion);
			}
		}
		finally {
			release(conclusion.error());
		}
		return new Outcome(conclusion.error(), inMidStream || conclusion.closes());
	}

	/** Ends without an answer, since nobody waits for one. An accepted cast runs on. */
	public void abandon() {
		Stage before = STAGE.getAndSet(this, Stage.ENDED);
		if (before instanceof Stage.Ended) {
			return;
		}
		try {
			leave(before);
		}
		finally {
			release(Errors.CANCELLED);
		}
	}

	/** Stops or gives back whatever belongs to a stage that will not be used. */
	private void leave(Stage stage) {
		if (stage instanceof Stage.Running) {
			Subscription subscription = this.subscription;
			if (subscription != null) {
				subscription.cancel();
			}
		}
		else if (stage instanceof Stage.Returned returned) {
			UnreadResults.close(returned.series());
		}
		else if (stage instanceof Stage.Relaying relaying) {
			relaying.relay().close();
		}
		else if (stage instanceof Stage.Answered answered) {
			answered.conclusion().discard();
		}
	}

	private void release(@Nullable BertError error) {
		Execution execution = this.execution;
		if (this.stream != null) {
			if (execution != null && execution.castEnd() != null) {
				execution.call().keep(this.stream.lease());
			}
			else {
				this.stream.discard();
			}
		}
		if (execution != null) {
			execution.end(error);
		}
	}

	private Dispatcher dispatcher() {
		return this.encoder.context().dispatcher();
	}

	private Outlet outlet() {
		return this.encoder.context().outlet();
	}

	/**
	 * How an exchange has ended.
	 *
	 * @param error what it was answered with, if an error
	 * @param closes whether the connection cannot go on
	 */
	public record Outcome(@Nullable BertError error, boolean closes) {
	}

	/** Takes the function's result on whichever thread has it, and encodes it there. */
	private final class ResultSubscriber implements CoreSubscriber<BertResult> {

		private final Execution execution;

		ResultSubscriber(Execution execution) {
			this.execution = execution;
		}

		private boolean isWanted() {
			return ServerExchange.this.stage instanceof Stage.Running;
		}

		@Override
		public Context currentContext() {
			return this.execution.context();
		}

		@Override
		public void onSubscribe(Subscription subscription) {
			ServerExchange.this.subscription = subscription;
			boolean wanted = isWanted();
			// A result that is ready is taken even now, since it may have to be closed.
			subscription.request(Long.MAX_VALUE);
			if (!wanted) {
				subscription.cancel();
			}
		}

		@Override
		public void onNext(BertResult result) {
			if (!isWanted()) {
				UnreadResults.close(result);
				return;
			}
			Stage next;
			try {
				next = stageAfter(result);
			}
			catch (RuntimeException ex) {
				onError(ex);
				return;
			}
			settle(next);
		}

		private Stage stageAfter(BertResult result) {
			ResponseEncoder encoder = ServerExchange.this.encoder;
			RequestStream stream = ServerExchange.this.stream;
			CompletableFuture<Void> castEnd = this.execution.castEnd();
			if (castEnd != null) {
				if (stream != null) {
					Mono.fromFuture(castEnd).subscribe(null, null, stream::discardSoon);
				}
				return new Stage.Answered(Conclusion.of(encoder.encode(new Response.NoReply())));
			}
			if (!(result instanceof BertResult.Value value)) {
				return new Stage.Returned(result);
			}
			if (this.execution.call().kind() == BertCall.Kind.SUBSCRIBE) {
				// The source lets go of the term, so that only its leased bytes wait for
				// credit.
				Queue<Term> once = new ArrayDeque<>(List.of(value.term()));
				return new Stage.Returned(new BertResult.Items(Mono.fromSupplier(once::poll).flux().hide()));
			}
			return new Stage.Answered(encoder.reply(value));
		}

		@Override
		public void onError(Throwable failure) {
			if (isWanted()) {
				answerWith(this.execution.errorFor(failure));
			}
		}

		@Override
		public void onComplete() {
			if (isWanted()) {
				answerWith(Errors.noSuchFunction(this.execution.call().describe()));
			}
		}

		private void answerWith(BertError error) {
			settle(new Stage.Answered(ServerExchange.this.encoder.error(error, this.execution)));
		}

	}

}
