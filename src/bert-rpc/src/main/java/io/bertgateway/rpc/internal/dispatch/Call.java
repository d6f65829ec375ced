package io.bertgateway.rpc.internal.dispatch;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.CallMemory;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.CallClock;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;

/** A resolved request, as interceptors and functions see it. Immutable. */
public final class Call implements BertCall, CallMemory {

	private final Request.Invocation request;

	private final String function;

	private final List<Term> arguments;

	private final Dialect dialect;

	private final CallOptions options;

	private final Resolution resolution;

	private final CallScope scope;

	Call(Request.Invocation request, Dialect dialect, CallOptions options, Resolution resolution, CallScope scope) {
		this.request = request;
		this.function = request.function().name();
		this.arguments = request.arguments();
		this.dialect = dialect;
		this.options = options;
		this.resolution = resolution;
		this.scope = scope;
	}

	private Call(Call original, String function, List<Term> arguments) {
		this.request = original.request;
		this.function = function;
		this.arguments = arguments;
		this.dialect = original.dialect;
		this.options = original.options;
		this.resolution = original.resolution;
		this.scope = original.scope;
	}

	Request.Invocation request() {
		return this.request;
	}

	CallOptions options() {
		return this.options;
	}

	Resolution resolution() {
		return this.resolution;
	}

	CallScope scope() {
		return this.scope;
	}

	public Requester requester() {
		return this.resolution.requester();
	}

	/** Returns what the request holds of the budget. */
	public long requestSize() {
		return this.scope.requestSize();
	}

	/** Tells whether this is a plain request on TCP. */
	public boolean carriesStreams() {
		return this.options.carriesStreams();
	}

	public boolean isLogin() {
		return kind() == Kind.CALL && this.arguments.size() == 1 && module().equals(BuiltInNames.AUTH_MODULE)
				&& this.function.equals(BuiltInNames.AUTH_FUNCTION);
	}

	/** Tells whether this is a call that will need a thread. */
	public boolean isBlockingCall() {
		RpcFunction function = this.resolution.function();
		return function != null && kind() == Kind.CALL && function.blocking();
	}

	/** Returns the identity that a successful login gave. */
	public @Nullable Identity loggedIn() {
		return this.scope.loggedIn();
	}

	/** Returns the module's name if the gateway has such a module, and so bounded. */
	public @Nullable String knownModule() {
		return (this.resolution.route() != null) ? module() : null;
	}

	/** Returns the function's name if its module declares it, and so bounded. */
	public @Nullable String knownFunction() {
		Route route = this.resolution.route();
		return (route != null && route.declares(this.function)) ? this.function : null;
	}

	@Override
	public Kind kind() {
		if (this.request instanceof Request.Call) {
			return Kind.CALL;
		}
		return (this.request instanceof Request.Cast) ? Kind.CAST : Kind.SUBSCRIBE;
	}

	@Override
	public String module() {
		return this.request.module().name();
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
		return requester().identity();
	}

	@Override
	public @Nullable InetSocketAddress remoteAddress() {
		return requester().address();
	}

	@Override
	public boolean lowPriority() {
		return this.options.lowPriority();
	}

	@Override
	public boolean hasCallback() {
		return this.options.callback() != null;
	}

	@Override
	public @Nullable Flux<ByteBuffer> input() {
		return this.options.input();
	}

	@Override
	public CallClock clock() {
		return this.scope.clock();
	}

	@Override
	public Map<String, Object> attributes() {
		return this.scope.attributes();
	}

	@Override
	public BertCall withFunction(String function) {
		return new Call(this, function, this.arguments);
	}

	@Override
	public BertCall withArguments(List<Term> arguments) {
		if (arguments.size() != this.arguments.size()) {
			throw new IllegalArgumentException(describe() + " cannot take " + arguments.size() + " arguments");
		}
		return new Call(this, this.function, List.copyOf(arguments));
	}

	@Override
	public Budget shareOf(Object owner) {
		return this.scope.budget().shareOf(owner, this.resolution.standing());
	}

	@Override
	public void keep(Lease lease) {
		this.scope.keep(lease);
	}

	@Override
	public boolean tryQueueFor(Object owner) {
		long size = this.scope.requestSize();
		if (size <= Account.ALLOWANCE) {
			return true;
		}
		Lease place = Lease.tryOf(this.scope.budget().queueOf(owner, this.resolution.standing()), size);
		if (place != null) {
			keep(place);
		}
		return place != null;
	}

	@Override
	public void reportNoRoom() {
		this.scope.shortages().note(Shortages.Resource.MEMORY);
	}

	@Override
	public Standing standing() {
		return this.resolution.standing();
	}

	@Override
	public boolean isPromised() {
		return kind() == Kind.CAST;
	}

	@Override
	public void reportBusyWorkers() {
		this.scope.shortages().note(Shortages.Resource.WORKERS);
	}

	@Override
	public void reportBusyUpstream() {
		this.scope.shortages().note(Shortages.Resource.UPSTREAM_CONNECTIONS);
	}

	/** Leaves out the arguments, which may be secret. */
	@Override
	public String toString() {
		return describe();
	}

}
