package io.bertgateway.spring.module;

import java.lang.reflect.InvocationTargetException;
import java.util.Map;

import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.CoroutineContext;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.full.KCallables;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ThreadContextElement;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.security.core.context.SecurityContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.internal.function.KotlinSignatures;

/** Runs one function's coroutines and flows as their caller, on whichever thread. */
final class Coroutines {

	private static final CoroutineContext.Key<Caller> KEY = new CoroutineContext.Key<>() {
	};

	private final SecurityHolders holders;

	/** Adapts what a suspending function gives, if that is reactive in its turn. */
	private final @Nullable ReactiveAdapter adapter;

	Coroutines(FunctionMethod method, SecurityHolders holders) {
		this.holders = holders;
		this.adapter = KotlinDetector.isSuspendingFunction(method.getMethod())
				? ReactiveAdapterRegistry.getSharedInstance()
					.getAdapter(
							KotlinSignatures.suspendedResult(method.getMethod(), method.getContainingClass()).toClass())
				: null;
	}

	/** Returns a publisher that runs a suspending function, and cancels it. */
	Publisher<?> start(KFunction<?> function, Map<KParameter, @Nullable Object> arguments) {
		Caller caller = new Caller(this.holders, this.holders.current());
		Mono<Object> result = MonoKt
			.<Object>mono(Dispatchers.getUnconfined().plus(caller),
					(scope, continuation) -> KCallables.callSuspendBy(function, arguments, continuation))
			.onErrorMap(InvocationTargetException.class, InvocationTargetException::getTargetException);
		ReactiveAdapter adapter = this.adapter;
		if (adapter == null) {
			return result;
		}
		Flux<Object> values = result.flatMapMany((holder) -> adapter
			.toPublisher((holder instanceof Flow<?> flow) ? FlowKt.flowOn(flow, caller) : holder));
		return adapter.isMultiValue() ? values : values.singleOrEmpty();
	}

	@Nullable Object withCaller(@Nullable Object result) {
		return (result instanceof Flow<?> flow) ? FlowKt.flowOn(flow, new Caller(this.holders, this.holders.current()))
				: result;
	}

	private static final class Caller extends AbstractCoroutineContextElement
			implements ThreadContextElement<SecurityContext> {

		private final SecurityHolders holders;

		private final SecurityContext security;

		Caller(SecurityHolders holders, SecurityContext security) {
			super(KEY);
			this.holders = holders;
			this.security = security;
		}

		@Override
		public SecurityContext updateThreadContext(CoroutineContext context) {
			return this.holders.enter(this.security);
		}

		@Override
		public void restoreThreadContext(CoroutineContext context, SecurityContext previous) {
			this.holders.leave(previous);
		}

	}

}
