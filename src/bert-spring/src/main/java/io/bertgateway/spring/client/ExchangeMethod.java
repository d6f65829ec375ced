package io.bertgateway.spring.client;

import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.internal.function.JavaTypes;
import io.bertgateway.spring.internal.function.KotlinSignatures;
import io.bertgateway.spring.internal.function.PageQuery;

/** One method of a {@link BertExchange} interface, inspected once. */
final class ExchangeMethod {

	private final Class<?> service;

	private final BertClient client;

	private final BertMapper mapper;

	private final String module;

	private final FunctionName function;

	private final boolean cast;

	private final boolean idempotent;

	/** A writer for each parameter but the byte stream and a continuation. */
	private final List<Function<@Nullable Object, Term>> writers = new ArrayList<>();

	private int bodyIndex = -1;

	private final boolean suspends;

	private final Sender sender;

	ExchangeMethod(Class<?> service, BertExchange declaration, Method method, BertClient client, BertMapper mapper) {
		BertExchange own = AnnotatedElementUtils.findMergedAnnotation(method, BertExchange.class);
		if (own != null && !own.client().isEmpty()) {
			throw new IllegalArgumentException("client belongs on the interface");
		}
		this.service = service;
		this.client = client;
		this.mapper = mapper;
		this.module = Term.atom(declaration.value().isEmpty() ? service.getSimpleName() : declaration.value()).name();
		this.cast = own != null && own.cast();
		this.idempotent = declaration.idempotent() || (own != null && own.idempotent());
		this.suspends = KotlinDetector.isSuspendingFunction(method);
		for (int i = 0; i < method.getParameterCount() - (this.suspends ? 1 : 0); i++) {
			addParameter(i, ResolvableType.forMethodParameter(method, i, service));
		}
		this.function = (own == null || own.value().isEmpty())
				? FunctionName.derived(method, this.cast, this.bodyIndex >= 0
						|| method.getReturnType() == InputStream.class || method.getReturnType() == Stream.class)
				: FunctionName.given(own.value());
		this.sender = this.suspends ? kotlinSender(KotlinSignatures.suspendedResult(method, service))
				: sender(ResolvableType.forMethodReturnType(method, service));
	}

	private void addParameter(int index, ResolvableType type) {
		Class<?> raw = type.toClass();
		if (InputStream.class.isAssignableFrom(raw)
				|| (Publisher.class.isAssignableFrom(raw) && isBuffer(type.as(Publisher.class).getGeneric()))) {
			if (this.bodyIndex >= 0) {
				throw new IllegalArgumentException("a request has one byte stream at most");
			}
			this.bodyIndex = index;
		}
		else if (isDeferred(raw)) {
			throw new IllegalArgumentException(
					"parameter " + (index + 1) + " must be a value or a stream of bytes, not " + type);
		}
		else if (isData(raw, "Pageable") || isData(raw, "Sort")) {
			TermBinder<Object> binder = this.mapper.binderFor(Object.class);
			this.writers.add((value) -> binder.toTerm(PageQuery.argumentFor(value), this.client.dialect()));
		}
		else {
			TermBinder<Object> binder = this.mapper.binderFor(javaType(type));
			this.writers.add((value) -> binder.toTerm(value, this.client.dialect()));
		}
	}

	private Sender sender(ResolvableType result) {
		Class<?> raw = result.toClass();
		if (raw == Mono.class) {
			return single(result.getGeneric())::apply;
		}
		if (raw == CompletableFuture.class || raw == CompletionStage.class) {
			return single(result.getGeneric()).andThen(Mono::toFuture)::apply;
		}
		if (this.cast) {
			requireNoResult(result);
			return (values) -> this.function.await(requests(values), (request) -> {
				this.client.blocking().cast(request);
				return null;
			});
		}
		if (raw == InputStream.class) {
			return (values) -> this.function.await(requests(values), this.client.blocking()::download);
		}
		if (raw == Flux.class) {
			return series(result.getGeneric())::apply;
		}
		if (raw == Stream.class) {
			return stream(result.getGeneric());
		}
		if (KotlinSignatures.isFlow(raw)) {
			return kotlinSender(result);
		}
		if (isDeferred(raw)) {
			throw new IllegalArgumentException(
					"return Mono, Flux, CompletableFuture, Stream or a value, not " + result);
		}
		Reader reader = reader(result);
		return (values) -> reader
			.read(Objects.requireNonNull(this.function.await(requests(values), this.client.blocking()::call)), values);
	}

	private Sender kotlinSender(ResolvableType result) {
		if (!KotlinSignatures.hasCoroutines()) {
			throw new IllegalArgumentException("add kotlinx-coroutines-reactor, for suspend and Flow");
		}
		if (KotlinSignatures.isFlow(result.toClass()) && !this.cast) {
			return series(result.getGeneric()).andThen(Suspensions::flowOf)::apply;
		}
		if (isDeferred(result.toClass())) {
			throw new IllegalArgumentException("a suspending function returns a value or a Flow, not " + result);
		}
		Function<Object[], Mono<Object>> single = single(result);
		return (values) -> Suspensions.await(single.apply(values), values[values.length - 1]);
	}

	private Function<Object[], Mono<Object>> single(ResolvableType value) {
		if (this.cast) {
			requireNoResult(value);
			return (values) -> this.function.sendOne(requests(values), this.client::cast).cast(Object.class);
		}
		Reader reader = reader(value);
		return (values) -> this.function.sendOne(requests(values), this.client::call)
			.mapNotNull((term) -> reader.read(term, values));
	}

	private Function<Object[], Flux<?>> series(ResolvableType element) {
		if (isBuffer(element)) {
			return (values) -> this.function.send(requests(values), this.client::download)
				.map((bytes) -> (element.toClass() == ByteBuffer.class) ? bytes
						: DefaultDataBufferFactory.sharedInstance.wrap(bytes));
		}
		Reader reader = elementReader(element);
		return (values) -> this.function.send(requests(values), this.client::subscribe)
			.mapNotNull((term) -> reader.read(term, values));
	}

	private Sender stream(ResolvableType element) {
		Reader reader = elementReader(element);
		return (values) -> Objects
			.requireNonNull(this.function.await(requests(values), this.client.blocking()::subscribe))
			.map((term) -> reader.read(term, values));
	}

	private Reader elementReader(ResolvableType element) {
		if (this.bodyIndex >= 0) {
			throw new IllegalArgumentException("a subscription cannot send a byte stream");
		}
		return reader(element);
	}

	private Reader reader(ResolvableType type) {
		if (isVoid(type)) {
			return (term, values) -> null;
		}
		if (type.toClass().isInterface() && isData(type.toClass(), "Slice")) {
			Pages pages = new Pages(this.mapper, this.mapper.constructType(javaType(type)));
			return (term, values) -> pages.read(term, this.client.dialect(), values);
		}
		TermBinder<Object> binder = this.mapper.binderFor(javaType(type));
		return (term, values) -> binder.fromTerm(term, this.client.dialect());
	}

	/** Resolves the type variables that the interface binds for its superinterfaces. */
	private Type javaType(ResolvableType type) {
		return (type.resolve() == null) ? Object.class : GenericTypeResolver.resolveType(type.getType(), this.service);
	}

	@Nullable Object invoke(Object[] values) {
		return this.sender.send(values);
	}

	/** Binds the arguments now, and returns the request for a name of the function. */
	private Function<String, BertRequest> requests(Object[] values) {
		List<Term> arguments = new ArrayList<>(values.length);
		for (int i = 0; i < values.length - (this.suspends ? 1 : 0); i++) {
			if (i != this.bodyIndex) {
				arguments.add(this.writers.get(arguments.size()).apply(values[i]));
			}
		}
		return (name) -> {
			BertRequest request = BertRequest.of(this.module, name, arguments);
			if (this.bodyIndex >= 0) {
				request = withBody(request, Objects.requireNonNull(values[this.bodyIndex], "The byte stream is null"));
			}
			return this.idempotent ? request.idempotent() : request;
		};
	}

	private static BertRequest withBody(BertRequest request, Object body) {
		if (body instanceof InputStream input) {
			return request.body(() -> input);
		}
		return request.body(Flux.from((Publisher<?>) body)
			.map((buffer) -> (buffer instanceof DataBuffer pooled) ? drain(pooled) : (ByteBuffer) buffer));
	}

	private static ByteBuffer drain(DataBuffer buffer) {
		byte[] bytes = new byte[buffer.readableByteCount()];
		DataBufferUtils.release(buffer.read(bytes));
		return ByteBuffer.wrap(bytes);
	}

	private static void requireNoResult(ResolvableType type) {
		if (!isVoid(type)) {
			throw new IllegalArgumentException("a cast has no result: return void or Mono<Void>");
		}
	}

	private static boolean isVoid(ResolvableType type) {
		return type.toClass() == void.class || type.toClass() == Void.class || KotlinSignatures.isUnit(type.toClass());
	}

	private static boolean isBuffer(ResolvableType type) {
		return type.toClass() == ByteBuffer.class || type.toClass() == DataBuffer.class;
	}

	private static boolean isData(Class<?> type, String simpleName) {
		return JavaTypes.isA(type, "org.springframework.data.domain." + simpleName);
	}

	private static boolean isDeferred(Class<?> type) {
		return KotlinSignatures.isFlow(type)
				|| Stream.of(Publisher.class, Future.class, CompletionStage.class, Stream.class, InputStream.class)
					.anyMatch((kind) -> kind.isAssignableFrom(type));
	}

	/**
	 * Makes the request for the values of the parameters, and gives the method's result.
	 */
	@FunctionalInterface
	private interface Sender {

		@Nullable Object send(Object[] values);

	}

	/** Reads an answer to the request for those values. */
	@FunctionalInterface
	private interface Reader {

		@Nullable Object read(Term term, Object[] values);

	}

}
