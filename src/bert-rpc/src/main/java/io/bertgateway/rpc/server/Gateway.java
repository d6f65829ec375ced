package io.bertgateway.rpc.server;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.resources.LoopResources;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.PartsOwner;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.CallObserver;
import io.bertgateway.rpc.internal.dispatch.DispatchSettings;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.dispatch.ListeningCallObserver;
import io.bertgateway.rpc.internal.dispatch.ObservingCallObserver;
import io.bertgateway.rpc.internal.dispatch.Route;
import io.bertgateway.rpc.internal.dispatch.TimingCallObserver;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.transport.LocalTransport;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.rpc.module.Authenticator;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.CallListener;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.ExceptionMapper;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;

/**
 * Serves modules to BERT-RPC clients. It opens no port by itself: see
 * {@link #listener()}. Under Spring Boot the starter builds one from the application's
 * beans and properties.
 */
public final class Gateway extends PartsOwner<GatewayInternals> implements AutoCloseable {

	private static final Duration DRAIN_POLL = Duration.ofMillis(10);

	/** Casts that were cut off have this long to tell their callbacks. */
	private static final Duration TIME_FOR_CALLBACKS = Duration.ofSeconds(2);

	private final List<Route> routes;

	private final Dispatcher dispatcher;

	private final Conversations conversations;

	private final GatewayStatistics statistics;

	private final Set<TcpListener> listeners = ConcurrentHashMap.newKeySet();

	private final Set<NodeListener> nodes = ConcurrentHashMap.newKeySet();

	private final int eventLoops;

	private @Nullable LoopResources loops;

	private Gateway(DispatchSettings settings, int eventLoops) {
		this.eventLoops = eventLoops;
		this.routes = settings.routes();
		this.dispatcher = new Dispatcher(settings);
		this.conversations = new Conversations(this.dispatcher);
		this.statistics = new LiveStatistics(this.conversations, this.dispatcher);
	}

	public static Builder builder() {
		return new Builder();
	}

	/** Returns a builder for a TCP listener of this gateway. */
	public TcpListener.Builder listener() {
		return new TcpListener.Builder(this);
	}

	/**
	 * Returns a builder for a listener that makes this gateway an Erlang node.
	 * @param name what other nodes call it, such as {@code shop@10.0.0.5}
	 */
	public NodeListener.Builder node(String name) {
		return new NodeListener.Builder(this, name);
	}

	/** Returns the listeners that are running. */
	public List<TcpListener> listeners() {
		return List.copyOf(this.listeners);
	}

	/** Returns the modules by name, without {@code Auth} and {@code Meta}. */
	public List<ModuleDescription> modules() {
		return this.routes.stream()
			.map((route) -> new ModuleDescription(route.name(), route.isPublic(), route.authorities(),
					route.signatures()))
			.toList();
	}

	/**
	 * Holds a conversation without a socket, as an identity that needs no login. The
	 * answers end when the packets have ended and all are answered.
	 */
	public Flux<Term> converse(Identity identity, Dialect dialect, Publisher<Term> packets) {
		return Flux
			.defer(() -> LocalTransport.converse(Loop.of(nextLoop()), this.conversations, identity, dialect, packets));
	}

	/**
	 * Stops the listeners, answers the calls that have arrived, and lets accepted casts
	 * end. Whatever is left after the grace period is cancelled; such casts are logged
	 * and counted, and their callbacks get {@code server} 503.
	 */
	public Mono<Void> drain(Duration gracePeriod) {
		return Mono.defer(() -> {
			Mono<Void> unbound = Mono.when(listeners().stream().map(TcpListener::unbind).toList())
				.and(Mono.when(this.nodes.stream().map(NodeListener::stopSoon).toList()));
			this.conversations.drain();
			return unbound.then(awaitIdle()).timeout(gracePeriod, Mono.defer(() -> {
				this.conversations.abortAll();
				this.dispatcher.casts().cutOffAll();
				return awaitIdle().timeout(TIME_FOR_CALLBACKS, Mono.empty());
			}).subscribeOn(Schedulers.boundedElastic()));
		});
	}

	private Mono<Void> awaitIdle() {
		return Flux.interval(Duration.ZERO, DRAIN_POLL)
			.any((tick) -> this.conversations.count() == 0 && this.dispatcher.casts().count() == 0)
			.then();
	}

	/** Takes connections again after {@link #drain}. Listeners are started one by one. */
	public void resume() {
		this.conversations.resume();
	}

	/** Cancels all work, closes all connections and ends the gateway's threads. */
	@Override
	public void close() {
		this.nodes.forEach(NodeListener::stop);
		drain(Duration.ZERO).block();
		this.dispatcher.close();
		LoopResources loops;
		synchronized (this) {
			loops = this.loops;
			this.loops = null;
		}
		if (loops != null) {
			loops.disposeLater(Duration.ZERO, Duration.ofSeconds(2)).block();
		}
	}

	/** Returns a live view of what the gateway holds. */
	public GatewayStatistics statistics() {
		return this.statistics;
	}

	/**
	 * Returns parts that are not API.
	 * @deprecated use {@link #statistics()}
	 */
	@Deprecated
	public GatewayInternals internals() {
		return parts();
	}

	@Override
	protected GatewayInternals parts() {
		return new GatewayInternals(this.conversations, new WebTransports(this.conversations, this::nextLoop),
				this::loops);
	}

	private EventExecutor nextLoop() {
		return loops().onServer(true).next();
	}

	// The threads are not daemons, so that a gateway without a web server keeps its JVM
	// up.
	synchronized LoopResources loops() {
		if (this.loops == null) {
			this.loops = LoopResources.create("bert", this.eventLoops, false);
		}
		return this.loops;
	}

	Conversations conversations() {
		return this.conversations;
	}

	Set<TcpListener> running() {
		return this.listeners;
	}

	Set<NodeListener> runningNodes() {
		return this.nodes;
	}

	/** Builds a {@link Gateway}. */
	public static final class Builder {

		private final Map<String, List<RpcModule>> modules = new TreeMap<>();

		private final Map<String, List<String>> authorities = new HashMap<>();

		private final Set<String> publicModules = new LinkedHashSet<>();

		private final List<BertInterceptor> interceptors = new ArrayList<>();

		private final List<ExceptionMapper> mappers = new ArrayList<>();

		private final List<String> callbacks = new ArrayList<>();

		private boolean ernieWording;

		private GatewayLimits limits = GatewayLimits.builder().build();

		private Authenticator authenticator = (token, current, address) -> Mono.empty();

		private RateStore rates = RateStore.local();

		private ErrorDetail errorDetail = ErrorDetail.MESSAGE;

		private CallObserver observer = CallObserver.NONE;

		private int eventLoops = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);

		private final List<CallListener> callListeners = new ArrayList<>();

		private Builder() {
		}

		/**
		 * Adds a module. Those of one name are tried in order: the earlier shadow the
		 * later.
		 */
		public Builder module(String name, RpcModule module) {
			if (DispatchSettings.RESERVED_MODULES.contains(name)) {
				throw new IllegalArgumentException("The module name " + name + " is the gateway's own; choose another");
			}
			this.modules.computeIfAbsent(Term.atom(name).name(), (absent) -> new ArrayList<>()).add(module);
			return this;
		}

		/** Opens modules to everyone. */
		public Builder publicModules(String... names) {
			this.publicModules.addAll(List.of(names));
			return this;
		}

		/** Opens a module to holders of any of these, besides {@code MODULE_<name>}. */
		public Builder authorities(String module, String... authorities) {
			this.authorities.computeIfAbsent(module, (absent) -> new ArrayList<>()).addAll(List.of(authorities));
			return this;
		}

		/** Sets what checks logins. By default all are refused. */
		public Builder authenticator(Authenticator authenticator) {
			this.authenticator = authenticator;
			return this;
		}

		/** Adds an interceptor inside those that were added before. */
		public Builder interceptor(BertInterceptor interceptor) {
			this.interceptors.add(interceptor);
			return this;
		}

		/** Adds a mapper that is asked after those that were added before. */
		public Builder exceptionMapper(ExceptionMapper mapper) {
			this.mappers.add(mapper);
			return this;
		}

		public Builder errorDetail(ErrorDetail detail) {
			this.errorDetail = detail;
			return this;
		}

		/**
		 * Words a missing module or function as Ernie does, such as
		 * {@code No such function 'calc:add'}, for clients that match on the text.
		 */
		public Builder ernieWording(boolean ernieWording) {
			this.ernieWording = ernieWording;
			return this;
		}

		public Builder limits(GatewayLimits limits) {
			this.limits = limits;
			return this;
		}

		/**
		 * Sets how many threads serve the TCP connections. The default leaves one core to
		 * other threads, since a loop that loses its core holds up all of its
		 * connections.
		 */
		public Builder eventLoops(int count) {
			if (count <= 0) {
				throw new IllegalArgumentException("event-loops must be positive, not " + count);
			}
			this.eventLoops = count;
			return this;
		}

		public Builder rateStore(RateStore store) {
			this.rates = store;
			return this;
		}

		/**
		 * Lets callbacks name these targets, each as {@code host:port/module:function}.
		 */
		public Builder allowedCallbacks(String... targets) {
			this.callbacks.addAll(List.of(targets));
			return this;
		}

		/** Observes each call as {@code bert.server.calls}. */
		public Builder observationRegistry(ObservationRegistry registry) {
			this.observer = new ObservingCallObserver(registry);
			return this;
		}

		public Builder callListener(CallListener listener) {
			this.callListeners.add(listener);
			return this;
		}

		private CallObserver observerWithListeners() {
			CallObserver all = this.observer;
			for (CallListener listener : this.callListeners) {
				all = new ListeningCallObserver(all, listener);
			}
			return all;
		}

		/**
		 * Times each call as {@code bert.server.calls} in place of observing it, which is
		 * much cheaper and gives no traces.
		 */
		public Builder timerRegistry(MeterRegistry registry) {
			this.observer = new TimingCallObserver(registry);
			return this;
		}

		public Gateway build() {
			Stream.concat(this.publicModules.stream(), this.authorities.keySet().stream())
				.filter((name) -> !this.modules.containsKey(name) && !DispatchSettings.RESERVED_MODULES.contains(name))
				.findFirst()
				.ifPresent((name) -> {
					throw new IllegalArgumentException(
							"Access is set for the module " + name + ", but the modules are " + this.modules.keySet());
				});
			List<Route> routes = this.modules.entrySet()
				.stream()
				.map((module) -> new Route(module.getKey(), module.getValue(),
						this.publicModules.contains(module.getKey()),
						this.authorities.getOrDefault(module.getKey(), List.of())))
				.toList();
			return new Gateway(new DispatchSettings(routes, this.limits, this.authenticator, this.rates,
					List.copyOf(this.interceptors), List.copyOf(this.mappers), this.errorDetail, this.ernieWording,
					List.copyOf(this.callbacks), observerWithListeners()), this.eventLoops);
		}

	}

}
