package io.bertgateway.rpc.upstream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.AddressStatus;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.client.BertTimeoutException;
import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.internal.peer.Bert1;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/**
 * A module on other BERT-RPC servers or on Erlang nodes, reached through a
 * {@link BertClient}. Terms are converted between the caller's dialect and the client's.
 * Errors from the far side pass through, and its absence is {@code proxy} 502. A
 * subscription is passed on if the client {@linkplain BertClient#multiplexes()
 * multiplexes}, and is otherwise a call with one value. As Ernie's native handlers do, a
 * module on a node leaves a call to the next module of its name if it does not export the
 * function, or if {@code <function>_pred} returns false.
 */
public final class RemoteModule implements RpcModule {

	private static final System.Logger logger = LastingLogger.named(RemoteModule.class.getName());

	private static final long LOG_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

	private static final BertResult OK = BertResult.of(Term.atom("ok"));

	private final BertClient client;

	private final String remoteName;

	/** The addresses. Modules that have the same ones have one share of the budget. */
	private final String peer;

	private final boolean listed;

	private final String farSide;

	private final AtomBudget atoms;

	private final ArgumentGuard guard;

	/** Whether the far side may know no more than BERT 1.0. */
	private final boolean bert1;

	private final boolean binaryStrings;

	private final @Nullable BiFunction<Object, Dialect, Term> authData;

	private final @Nullable NodeHandler nodeHandler;

	private final RpcModule functions;

	private final AtomicLong nextLog = new AtomicLong(System.nanoTime());

	private RemoteModule(Builder builder, boolean node) {
		this.client = builder.client;
		this.remoteName = builder.remoteName;
		this.peer = this.client.status().stream().map(AddressStatus::address).sorted().collect(Collectors.joining(" "));
		this.listed = builder.functions != null;
		this.binaryStrings = builder.binaryStrings;
		this.authData = builder.authData;
		this.nodeHandler = node ? new NodeHandler(this.client, this.remoteName) : null;
		this.farSide = node ? "node" : "upstream server";
		this.atoms = new AtomBudget(builder.maxAtoms);
		this.guard = new ArgumentGuard(node, this.atoms);
		// A server that needs floats as text may be Ernie, which loses a Ruby handler for
		// good to anything newer.
		this.bert1 = !node && this.client.dialect().floats() == Dialect.Floats.TEXT;
		RpcFunction forwarder = new Forwarder();
		RpcModule all = (name, arity) -> forwarder;
		this.functions = (builder.functions != null) ? builder.functions.restrict(all) : all;
	}

	/**
	 * Starts a module.
	 * @param client the way to the far side, which the caller closes
	 * @param remoteName the module's name there, such as {@code Elixir.Shop.Orders}
	 */
	public static Builder builder(BertClient client, String remoteName) {
		return new Builder(client, remoteName);
	}

	@Override
	public @Nullable RpcFunction find(String name, int arity) {
		return this.functions.find(name, arity);
	}

	@Override
	public List<FunctionSignature> signatures() {
		return this.functions.signatures();
	}

	/** Returns how many distinct atoms callers have sent. */
	public int atomsSent() {
		return this.atoms.used();
	}

	private List<Term> admit(BertCall call) {
		if (call.input() != null) {
			// A server that knows no streams would read the chunks as requests, which
			// nothing has checked.
			throw new BertServerException(422, call.describe() + " reads no byte stream");
		}
		List<Term> arguments = new ArrayList<>(call.arguments().size());
		Set<String> freshAtoms = new LinkedHashSet<>();
		String place = "";
		try {
			if (!this.listed) {
				AtomTerm function = Term.atom(call.function());
				this.atoms.note(this.bert1 ? Bert1.atom(function) : function, freshAtoms);
			}
			if (this.authData != null) {
				place = "the auth data of ";
				Term first = outgoing(authData(call, this.authData), this.client.dialect());
				this.guard.inspect(first, freshAtoms);
				arguments.add(first);
			}
			int position = 0;
			for (Term argument : call.arguments()) {
				position++;
				place = "argument " + position + " of ";
				Term converted = outgoing(argument, call.dialect());
				this.guard.inspect(converted, freshAtoms);
				arguments.add(converted);
			}
			place = "";
			this.atoms.spend(freshAtoms);
		}
		catch (TermException ex) {
			throw new BertServerException(422, place + call.describe() + ": " + ex.getMessage());
		}
		return arguments;
	}

	private Term authData(BertCall call, BiFunction<Object, Dialect, Term> binder) {
		Object data = call.identity().authData();
		if (data == null) {
			return this.client.dialect().nullTerm();
		}
		return (data instanceof Term term) ? term : binder.apply(data, this.client.dialect());
	}

	private Term outgoing(Term term, Dialect from) {
		Dialect to = this.client.dialect();
		return this.bert1 ? Bert1.convert(term, from, to, this.binaryStrings) : to.convert(term, from);
	}

	private BertResult convert(BertResult result, BertCall call) {
		return (result instanceof BertResult.Bytes bytes)
				? new BertResult.Bytes(bytes.chunks().onErrorMap((failure) -> translate(failure, call)))
				: BertResult.of(convert(((BertResult.Value) result).term(), call));
	}

	private Term convert(Term result, BertCall call) {
		try {
			return call.dialect().convert(result, this.client.dialect());
		}
		catch (TermException ex) {
			throw new BertProxyException(502,
					"The result of " + call.describe() + " cannot be converted: " + ex.getMessage());
		}
	}

	/**
	 * Addresses and the gateway's own credentials are the operator's business, not the
	 * caller's.
	 */
	private Throwable translate(Throwable failure, BertCall call) {
		if (failure instanceof TermException) {
			return new BertServerException(422, call.describe() + ": " + failure.getMessage());
		}
		boolean loginRefused = Arrays.stream(failure.getSuppressed())
			.anyMatch(BertConnectionException.class::isInstance);
		if (failure instanceof BertRpcException && !(failure instanceof BertConnectionException) && !loginRefused) {
			return failure;
		}
		long now = System.nanoTime();
		long due = this.nextLog.get();
		if (now - due >= 0 && this.nextLog.compareAndSet(due, now + LOG_PAUSE_NANOS)) {
			logger.log(System.Logger.Level.WARNING,
					() -> "The " + this.farSide + " of module " + call.module()
							+ (loginRefused ? " refused the login: " : " failed: ")
							+ Term.binary(String.valueOf(failure.getMessage())).toString(500));
		}
		boolean mayHaveRun = failure instanceof BertConnectionException lost && lost.mayHaveRun();
		if (failure instanceof BertTimeoutException) {
			return new BertServerException(504,
					"The " + this.farSide + " did not answer " + call.describe() + " in time");
		}
		return new BertProxyException(502,
				"The " + this.farSide + (mayHaveRun ? " failed during " : " is not available for ") + call.describe(),
				failure);
	}

	private final class Forwarder implements RpcFunction {

		@Override
		public Mono<Void> check(BertCall call) {
			return Mono.fromRunnable(() -> admit(call));
		}

		@Override
		public Mono<BertResult> invoke(BertCall call) {
			return Mono.defer(() -> {
				List<Term> arguments = admit(call);
				BertRequest request = BertRequest.of(RemoteModule.this.remoteName, call.function(), arguments);
				NodeHandler handler = RemoteModule.this.nodeHandler;
				Context memory = Context.of(PeerMemory.class, PeerMemory.admit(call, RemoteModule.this.peer));
				Mono<BertResult> result = (handler == null) ? send(request, call, memory)
						: handler.takes(call.function(), arguments)
							.flatMap((taken) -> taken ? send(request, call, memory) : Mono.empty());
				return result.contextWrite(memory);
			}).onErrorMap((failure) -> translate(failure, call));
		}

		private Mono<BertResult> send(BertRequest request, BertCall call, Context memory) {
			BertClient remote = RemoteModule.this.client;
			// A cast gives no result, and a callback needs one.
			if (call.kind() == BertCall.Kind.CAST && !call.hasCallback()) {
				return remote.cast(request).thenReturn(OK);
			}
			if (call.kind() == BertCall.Kind.SUBSCRIBE && remote.multiplexes()) {
				return Mono.just(new BertResult.Items(remote.subscribe(request)
					.map((item) -> convert(item, call))
					.onErrorMap((failure) -> translate(failure, call))
					.contextWrite(memory)));
			}
			return remote.forward(request).map((result) -> convert(result, call));
		}

	}

	/**
	 * Builds a {@link RemoteModule}.
	 */
	public static final class Builder {

		private final BertClient client;

		private final String remoteName;

		private @Nullable FunctionList functions;

		private int maxAtoms = 10_000;

		private boolean binaryStrings;

		private @Nullable BiFunction<Object, Dialect, Term> authData;

		private Builder(BertClient client, String remoteName) {
			this.client = client;
			this.remoteName = Term.atom(remoteName).name();
		}

		/** Sets the only functions that may be called. A node needs them. */
		public Builder functions(FunctionList functions) {
			this.functions = functions;
			return this;
		}

		/**
		 * Sets how many distinct atoms callers may ever send, by default 10,000; a new
		 * one past that gets 422.
		 */
		public Builder maxAtoms(int maxAtoms) {
			if (maxAtoms < 0) {
				throw new IllegalArgumentException("max-atoms must not be negative, but is " + maxAtoms);
			}
			this.maxAtoms = maxAtoms;
			return this;
		}

		/**
		 * Rewrites Python's and Haskell's own forms of strings and regexes as binaries
		 * even between peers of one dialect, for a server whose handlers are in Ruby.
		 */
		public Builder binaryStrings(boolean binaryStrings) {
			this.binaryStrings = binaryStrings;
			return this;
		}

		/**
		 * Passes the caller's auth data as a first argument, as BertGate does: a term as
		 * it is, and the dialect's null if there is none. The list of functions counts
		 * only the caller's own arguments.
		 * @param binder turns any other object into a term of the given dialect
		 */
		public Builder passAuthData(BiFunction<Object, Dialect, Term> binder) {
			this.authData = binder;
			return this;
		}

		/**
		 * Returns the module.
		 * @throws IllegalArgumentException if it is on a node and lists no functions
		 */
		public RemoteModule build() {
			boolean node = this.client.status().get(0).address().startsWith("erlang:");
			if (node && this.functions == null) {
				throw new IllegalArgumentException("A module on a node needs functions: list those that may be called");
			}
			return new RemoteModule(this, node);
		}

	}

}
