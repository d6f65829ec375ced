package io.bertgateway.rpc.worker.internal;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.worker.WorkerPool;

/**
 * Ernie's module {@code __admin__}, with its reply texts. Add it under {@link #MODULE},
 * and as an interceptor so that it can count calls. Like any module it is closed until it
 * is granted.
 */
public final class ErnieAdmin implements RpcModule, BertInterceptor {

	public static final String MODULE = "__admin__";

	private final List<Handler> handlers;

	private final Runnable halt;

	private final LongAdder started = new LongAdder();

	private final LongAdder completed = new LongAdder();

	/**
	 * Creates the module.
	 * @param handlers what it reports on and reloads, in order
	 * @param halt starts a graceful stop, without blocking
	 */
	public ErnieAdmin(List<Handler> handlers, Runnable halt) {
		this.handlers = List.copyOf(handlers);
		this.halt = halt;
	}

	@Override
	public RpcFunction find(String name, int arity) {
		return (call) -> Mono
			.fromSupplier(() -> BertResult.of(Term.binary((call.kind() == BertCall.Kind.CAST) ? "" : run(name))));
	}

	@Override
	public List<FunctionSignature> signatures() {
		return Stream.of("halt", "reload_handlers", "stats")
			.map((name) -> new FunctionSignature(name, List.of(), "binary()", false))
			.toList();
	}

	@Override
	public Mono<BertResult> intercept(BertCall call, Chain chain) {
		if (call.module().equals(MODULE)) {
			return chain.next(call);
		}
		this.started.increment();
		Runnable complete = this.completed::increment;
		return Mono.using(() -> complete, (ignored) -> chain.next(call), Runnable::run);
	}

	private String run(String function) {
		return switch (function) {
			case "stats" -> stats();
			case "reload_handlers" -> {
				this.handlers.stream().map(Handler::pool).filter(Objects::nonNull).forEach(WorkerPool::reload);
				yield "Handlers reloaded.";
			}
			case "halt" -> {
				this.halt.run();
				yield "Halting.";
			}
			default -> "Admin function not supported.";
		};
	}

	private String stats() {
		StringBuilder workers = new StringBuilder();
		int high = 0;
		int low = 0;
		for (Handler handler : this.handlers) {
			WorkerPool.Status status = (handler.pool() != null) ? handler.pool().status() : null;
			workers.append("workers.idle.")
				.append(handler.module())
				.append('=')
				.append((status != null) ? status.idle() : "native")
				.append('\n');
			high += (status != null) ? status.queuedHigh() : 0;
			low += (status != null) ? status.queuedLow() : 0;
		}
		return "connections.total=" + (this.started.sum() - high - low) + "\nconnections.completed="
				+ this.completed.sum() + "\n" + workers + "queue.high=" + high + "\nqueue.low=" + low + "\n";
	}

	/**
	 * A line of the statistics.
	 *
	 * @param module the module's name on the wire
	 * @param pool its workers, or null if it is native
	 */
	public record Handler(String module, @Nullable WorkerPool pool) {
	}

}
