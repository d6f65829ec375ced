package io.bertgateway.spring.module;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import tools.jackson.core.JacksonException;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertCache;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;
import io.bertgateway.spring.internal.function.JavaTypes;
import io.bertgateway.spring.internal.function.WireValue;
import io.bertgateway.spring.internal.security.MethodSecurity;

/** Turns what a method returns into a value, a series or a byte stream. */
final class Results {

	/** The first kind that fits decides. */
	private static final List<Function<ResolvableType, @Nullable ResultKind>> KINDS = List.of(ReactiveResult::of,
			AwaitedResult::of, ByteStreamResult::of);

	private final ResultKind kind;

	private final ValueForm form;

	private final WireValue declared;

	private final TermBinder<Object> binder;

	private final @Nullable CachePolicy caching;

	private final SecurityHolders holders;

	Results(FunctionMethod method, BertMapper mapper, MethodSecurity security, SecurityHolders holders) {
		ResolvableType type = method.resultType();
		this.kind = KINDS.stream()
			.map((kind) -> kind.apply(type))
			.filter(Objects::nonNull)
			.findFirst()
			.orElseGet(() -> new PlainResult(type));
		this.form = ValueForm.of(this.kind.valueType(),
				security.guardFor(method.bean(), method.getMethod(), this.kind.deferred()));
		MethodParameter source = method.getReturnType();
		this.declared = new WireValue("result", JavaTypes.of(this.form.type(), mapper.getTypeFactory()), source,
				FunctionMethod.isNullable(source), method.viewOf(source));
		this.binder = mapper.binderFor(this.declared.type(), this.declared.view());
		this.caching = cachingOf(method);
		this.holders = holders;
	}

	private @Nullable CachePolicy cachingOf(FunctionMethod method) {
		BertCache cache = method.getMethodAnnotation(BertCache.class);
		if (cache == null) {
			return null;
		}
		if (this.kind.delivery() != Delivery.VALUE || cache.seconds() < BertCache.VALIDATE) {
			throw new BertConfigurationException(method + " cannot be cached as its @BertCache says",
					"Return one value, and give no negative seconds");
		}
		return new CachePolicy(cache.shared(), (cache.seconds() >= 0) ? Duration.ofSeconds(cache.seconds()) : null);
	}

	ResultKind kind() {
		return this.kind;
	}

	WireValue declared() {
		return this.declared;
	}

	Mono<BertResult> convert(@Nullable Object result, Dialect dialect, SecurityContext caller) throws Exception {
		Writer reply = new Writer(dialect, caller);
		return (result != null) ? this.kind.convert(result, reply) : Mono.just(reply.value(null));
	}

	/** The getters of a value may be guarded, so it is written as its caller. */
	private final class Writer implements ResultKind.Reply {

		private final Dialect dialect;

		private final SecurityContext caller;

		Writer(Dialect dialect, SecurityContext caller) {
			this.dialect = dialect;
			this.caller = caller;
		}

		@Override
		public BertResult value(@Nullable Object value) {
			return new BertResult.Value(write(value), Results.this.caching);
		}

		@Override
		public BertResult laterValue(@Nullable Object value) {
			return new BertResult.Value((value != null) ? element(value) : write(null), Results.this.caching);
		}

		@Override
		public Term element(Object value) {
			SecurityContext previous = Results.this.holders.enter(this.caller);
			try {
				return write(value);
			}
			finally {
				Results.this.holders.leave(previous);
			}
		}

		@Override
		public Context context() {
			return ReactiveSecurityContextHolder.withSecurityContext(Mono.just(this.caller));
		}

		private Term write(@Nullable Object value) {
			try {
				return Results.this.binder.toTerm((value != null) ? Results.this.form.conversion().apply(value) : null,
						this.dialect);
			}
			catch (JacksonException ex) {
				throw (ex.getCause() instanceof AccessDeniedException refusal) ? refusal : ex;
			}
		}

	}

}
