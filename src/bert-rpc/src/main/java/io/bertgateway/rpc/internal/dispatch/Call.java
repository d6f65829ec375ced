package io.bertgateway.rpc.internal.dispatch;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import io.micrometer.observation.transport.Kind;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.CallClock;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;

/** A request, and how far it has come. */
public final class Call implements BertCall {

	private final Kind kind;

	private final String module;

	private final String function;

	private final List<Term> arguments;

	private final Dialect dialect;

	private final CallClock clock = new CallClock(System.nanoTime());

	private Caller caller;

	private boolean lowPriority;

	private @Nullable Flux<ByteBuffer> input;

	private @Nullable Callback callback;

	private @Nullable Map<String, Object> attributes;

	private @Nullable Thread blockingThread;

	private @Nullable Runnable afterBlocking;

	private boolean cancelled;

	/** Whether this is a plain request on TCP. */
	boolean carriesStreams;

	@Nullable Route route;

	/** The first function that fits, and the index of its module in the route. */
	@Nullable RpcFunction target;

	int targetIndex;

	@Nullable BertError refusal;

	CallObserver.Observed observed = CallObserver.Observed.NOTHING;

	@Nullable Identity loggedIn;

	@Nullable Throwable exception;

	volatile @Nullable Mono<Void> castEnd;

	/** Whether the dispatcher has been given the call to run. */
	boolean invoked;

	public Call(Kind kind, String module, String function, List<Term> arguments, Dialect dialect, Caller caller) {
		this.kind = kind;
		this.module = module;
		this.function = function;
		this.arguments = arguments;
		this.dialect = dialect;
		this.caller = caller;
	}

	/** Applies what info packets asked for. */
	public void modify(boolean lowPriority, @Nullable Flux<ByteBuffer> input, @Nullable Callback callback) {
		this.lowPriority = lowPriority;
		this.input = input;
		this.callback = callback;
	}

	public void allowStreams() {
		this.carriesStreams = true;
	}

	/** Makes this the answer, unless the call has been refused already. */
	public void refuse(BertError error) {
		if (this.refusal == null) {
			this.refusal = error;
		}
	}

	public boolean isLogin() {
		return this.kind == Kind.CALL && this.arguments.size() == 1 && this.module.equals(Logins.MODULE)
				&& this.function.equals(Logins.FUNCTION);
	}

	/** Returns the identity that a successful login gave. */
	public @Nullable Identity loggedIn() {
		return this.loggedIn;
	}

	/** Returns what the function threw, once that has been mapped to an error. */
	public @Nullable Throwable exception() {
		return this.exception;
	}

	/** Returns the end of the work if this is a cast that was accepted. */
	public @Nullable Mono<Void> castEnd() {
		return this.castEnd;
	}

	public Caller caller() {
		return this.caller;
	}

	void dropIdentity() {
		this.caller = this.caller.as(Identity.ANONYMOUS);
	}

	@Nullable Callback callback() {
		return this.callback;
	}

	/** Returns the module's name if the gateway has such a module, and so bounded. */
	public @Nullable String knownModule() {
		return (this.route != null) ? this.module : null;
	}

	/** Returns the function's name if its module declares it, and so bounded. */
	public @Nullable String knownFunction() {
		return (this.route != null && this.route.declares(this.function)) ? this.function : null;
	}

	/** Returns the Reactor context for the subscribers of this call's results. */
	public reactor.util.context.Context context() {
		return this.observed.context();
	}

	/**
	 * Runs work on this thread, which may block and which {@link #cancel()} interrupts
	 * meanwhile. A call that is cancelled already does not run.
	 */
	public boolean runBlocking(Runnable work) {
		synchronized (this) {
			if (this.cancelled) {
				return false;
			}
			this.blockingThread = Thread.currentThread();
		}
		try {
			work.run();
			return true;
		}
		finally {
			leaveThread();
			// The thread's next call must not find this one's interrupt.
			Thread.interrupted();
		}
	}

	private synchronized void leaveThread() {
		if (mayBlockHere()) {
			this.blockingThread = null;
			if (this.afterBlocking != null) {
				this.afterBlocking.run();
				this.afterBlocking = null;
			}
		}
	}

	public synchronized boolean isBlocking() {
		return this.blockingThread != null;
	}

	/** Runs a brief action once the function has given its thread back. */
	public synchronized void afterBlocking(Runnable action) {
		if (this.blockingThread != null) {
			this.afterBlocking = action;
		}
		else {
			action.run();
		}
	}

	boolean mayBlockHere() {
		return this.blockingThread == Thread.currentThread();
	}

	public synchronized void cancel() {
		this.cancelled = true;
		interrupt();
	}

	/** Interrupts one attempt. An interceptor may make another. */
	@SuppressWarnings("Interruption") // The lock keeps the interrupt within this call.
	synchronized void interrupt() {
		if (this.blockingThread != null) {
			this.blockingThread.interrupt();
		}
	}

	@Override
	public Kind kind() {
		return this.kind;
	}

	@Override
	public String module() {
		return this.module;
	}

	@Override
	public String function() {
		return this.function;
	}

	@Override
	public List<Term> arguments() {
		return this.arguments;
	}

	@Override
	public Dialect dialect() {
		return this.dialect;
	}

	@Override
	public Identity identity() {
		return this.caller.identity();
	}

	@Override
	public @Nullable InetSocketAddress remoteAddress() {
		return this.caller.address();
	}

	@Override
	public boolean lowPriority() {
		return this.lowPriority;
	}

	@Override
	public boolean hasCallback() {
		return this.callback != null;
	}

	@Override
	public @Nullable Flux<ByteBuffer> input() {
		return this.input;
	}

	@Override
	public CallClock clock() {
		return this.clock;
	}

	@Override
	public synchronized Map<String, Object> attributes() {
		if (this.attributes == null) {
			this.attributes = new ConcurrentHashMap<>();
		}
		return this.attributes;
	}

	@Override
	public BertCall withFunction(String function) {
		return new ChangedCall(this, function, this.arguments);
	}

	@Override
	public BertCall withArguments(List<Term> arguments) {
		return new ChangedCall(this, this.function, List.copyOf(arguments));
	}

}
