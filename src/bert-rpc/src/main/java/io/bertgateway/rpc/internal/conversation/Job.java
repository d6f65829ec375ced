package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;

/**
 * One request, from its admission to its answer. It may be started, and its result may
 * come, on any thread; all else happens on the event loop.
 */
final class Job implements CoreSubscriber<BertResult> {

	private static final AtomicReferenceFieldUpdater<Job, Object> OUTCOME = AtomicReferenceFieldUpdater
		.newUpdater(Job.class, Object.class, "outcome");

	private static final Object WAITING = new Object();

	private static final Object RUNNING = new Object();

	final Packet packet;

	final @Nullable Call call;

	long credit;

	private final Conversation conversation;

	private final Conversations shared;

	private final Dialect dialect;

	private boolean cachePackets;

	private @Nullable Term validation;

	/** Waiting, running, an {@link Answer}, or a series that still has to be relayed. */
	private volatile Object outcome = WAITING;

	private volatile @Nullable Subscription subscription;

	private volatile boolean cancelled;

	/** The thread that is inside {@link #start}, and looks at the outcome afterwards. */
	private @Nullable Thread starter;

	private @Nullable Relay<?> relay;

	private boolean awaitsCastEnd;

	private boolean timed;

	private long progressAt;

	Job(Conversation conversation, Conversations shared, Packet packet, @Nullable Call call, Dialect dialect) {
		this.conversation = conversation;
		this.shared = shared;
		this.packet = packet;
		this.call = call;
		this.dialect = dialect;
		this.credit = (packet.type == Packet.Type.SUBSCRIBE) ? packet.credit() : 0;
	}

	void allowCaching(@Nullable Term validation) {
		this.cachePackets = true;
		this.validation = validation;
	}

	@SuppressWarnings("ReferenceEquality")
	boolean isWaiting() {
		return this.outcome == WAITING;
	}

	/** Returns the answer if it is known, even if it has not been sent. */
	@Nullable Answer answer() {
		return (this.outcome instanceof Answer answer) ? answer : null;
	}

	/**
	 * Runs the call, unless another thread has. The caller must see to {@link #step()}.
	 */
	void start() {
		if (!OUTCOME.compareAndSet(this, WAITING, RUNNING)) {
			return;
		}
		if (this.call == null) {
			this.outcome = answerTo(this.packet.error);
			return;
		}
		this.starter = Thread.currentThread();
		try {
			this.shared.dispatcher.invoke(this.call).subscribe(this);
		}
		catch (Throwable ex) {
			onError(ex);
		}
		finally {
			this.starter = null;
		}
	}

	@Override
	public Context currentContext() {
		return (this.call != null) ? this.call.context() : Context.empty();
	}

	@Override
	public void onSubscribe(Subscription subscription) {
		this.subscription = subscription;
		// A result that is ready is taken even now, since it may have to be closed.
		subscription.request(Long.MAX_VALUE);
		if (this.cancelled) {
			subscription.cancel();
		}
	}

	@Override
	public void onNext(BertResult result) {
		try {
			settle(outcomeOf(result));
		}
		catch (RuntimeException ex) {
			onError(ex);
		}
	}

	@Override
	public void onError(Throwable failure) {
		if (this.outcome == RUNNING && !this.cancelled) {
			settle(answerTo(failure));
		}
	}

	@Override
	public void onComplete() {
		if (this.outcome == RUNNING) {
			settle(answerTo(Errors.noSuchFunction(Objects.requireNonNull(this.call))));
		}
	}

	private void settle(Object outcome) {
		if (!OUTCOME.compareAndSet(this, RUNNING, outcome)) {
			drop(outcome);
		}
		else if (this.starter != Thread.currentThread()) {
			stir();
		}
	}

	/** Lets a byte stream that nobody will read close its source. */
	private static void drop(Object outcome) {
		if (outcome instanceof BertResult.Bytes stream) {
			stream.chunks().subscribe(new BaseSubscriber<>() {

				@Override
				protected void hookOnSubscribe(Subscription subscription) {
					cancel();
				}

			});
		}
	}

	private Object outcomeOf(BertResult result) {
		if (this.packet.type == Packet.Type.CAST) {
			return Answer.of(encode(Answers.NOREPLY));
		}
		if (!(result instanceof BertResult.Value value)) {
			return result;
		}
		if (this.packet.type == Packet.Type.SUBSCRIBE) {
			// The source lets go of the term, so that only its charged bytes wait for
			// credit.
			Queue<Term> once = new ArrayDeque<>(List.of(value.term()));
			return new BertResult.Items(Mono.fromSupplier(once::poll).flux().hide());
		}
		CachePolicy caching = value.caching();
		return (caching != null && this.cachePackets)
				? this.shared.answers.cached(value.term(), caching, this.validation, this.packet.id, this.dialect)
				: Answer.of(encode(Term.tuple(Answers.REPLY, value.term())));
	}

	byte[] encode(Term packet) {
		return encode(packet, this.packet.id);
	}

	private byte[] encode(Term packet, @Nullable Term id) {
		try {
			return this.shared.answers.encode(packet, id, this.dialect);
		}
		catch (LimitExceededException ex) {
			BertError error = Errors.of(ex);
			throw new Refusal(BertError.protocol(error.code(), "The answer cannot be sent: " + error.detail()));
		}
	}

	Answer answerTo(Throwable failure) {
		return answerTo(this.shared.dispatcher.errorFor(failure, Objects.requireNonNull(this.call)));
	}

	Answer answerTo(BertError error) {
		return Answers.error(error, this.call, this.packet.id, this.dialect);
	}

	/** Asks for a {@link #step()}, from any thread. */
	void stir() {
		this.conversation.stir(this);
	}

	/** Does what can be done now, and returns the answer once it is to be sent. */
	@Nullable Answer step() {
		if (this.outcome instanceof BertResult series) {
			relay(series);
		}
		Answer answer = answer();
		Upload upload = this.packet.upload;
		if (answer == null || upload == null || outlet().isStreaming()) {
			return answer;
		}
		Mono<Void> castEnd = (this.call != null) ? this.call.castEnd() : null;
		if (castEnd == null) {
			upload.discard();
		}
		else if (!this.awaitsCastEnd) {
			this.awaitsCastEnd = true;
			castEnd.subscribe(null, null, () -> this.conversation.post(upload::discard));
		}
		// The answer to a request stream comes after its terminator.
		return upload.isEnded() ? answer : null;
	}

	private void relay(BertResult series) {
		Answer answer;
		try {
			answer = ((this.relay != null) ? this.relay : subscribeTo(series)).pump();
		}
		catch (Throwable ex) {
			answer = answerTo(ex);
		}
		if (answer != null) {
			releaseRelay();
			this.outcome = answer;
		}
	}

	private Relay<?> subscribeTo(BertResult series) {
		if (series instanceof BertResult.Items items) {
			return subscribe(items.terms(),
					(this.packet.type == Packet.Type.SUBSCRIBE)
							? new SubscriptionRelay(this, this.conversation.account())
							: new ListRelay(this, this.shared.limits().message(), this.conversation.account(),
									(item) -> encode(item, null).length - 1));
		}
		if (this.packet.id != null || !this.conversation.carriesStreams()) {
			throw new Refusal(Errors.needsPlainTcp(Objects.requireNonNull(this.call)));
		}
		return subscribe(((BertResult.Bytes) series).chunks(), new DownloadRelay(this));
	}

	private <T> Relay<T> subscribe(Flux<T> series, Relay<T> relay) {
		this.relay = relay;
		series.subscribe(relay);
		return relay;
	}

	private void releaseRelay() {
		if (this.relay != null) {
			this.relay.release();
			this.relay = null;
		}
	}

	boolean isSubscription() {
		return this.relay instanceof SubscriptionRelay;
	}

	/** Tells whether this is a subscription with an item ready and no credit for it. */
	boolean isStarved() {
		return this.relay instanceof SubscriptionRelay items && items.isStarved();
	}

	/** Tells whether the call's timeout applies. */
	boolean isTimed() {
		return !(this.relay instanceof SubscriptionRelay items) || items.isHoarding();
	}

	/** Starts the call's time, unless it runs already. */
	void startTime() {
		if (!this.timed) {
			this.timed = true;
			noteProgress();
		}
	}

	/** Restarts the call's time: a stream may take any time as long as it moves. */
	void noteProgress() {
		this.progressAt = System.nanoTime();
	}

	long lastProgress() {
		Upload upload = this.packet.upload;
		return (upload != null && upload.progressAt() - this.progressAt > 0) ? upload.progressAt() : this.progressAt;
	}

	/** Stops the work and makes an error the answer, unless there is one already. */
	void fail(BertError error) {
		Answer answer = error.equals(Errors.CANCELLED) ? Answer.NONE : answerTo(error);
		Object replaced = OUTCOME.getAndUpdate(this, (current) -> (current instanceof Answer) ? current : answer);
		if (replaced instanceof Answer) {
			return;
		}
		if (this.relay == null) {
			drop(replaced);
		}
		this.cancelled = true;
		releaseRelay();
		Subscription subscription = this.subscription;
		if (subscription != null) {
			subscription.cancel();
		}
		if (this.call != null && this.call.castEnd() == null) {
			this.call.cancel();
		}
	}

	Outlet outlet() {
		return this.conversation.outlet();
	}

	boolean isText() {
		return this.packet.text;
	}

}
