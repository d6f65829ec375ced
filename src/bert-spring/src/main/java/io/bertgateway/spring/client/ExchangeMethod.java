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
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.PropertyNamingStrategies;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.spring.annotation.BertExchange;

/** One method of a {@link BertExchange} interface, inspected once. */
final class ExchangeMethod {

	private static final SnakeCase SNAKE_CASE = new SnakeCase();

	private final Class<?> service;

	private final BertClient client;

	private final BertMapper mapper;

	private final String module;

	private final String function;

	private final boolean cast;

	private final boolean idempotent;

	/** A binder for each parameter but the byte stream. */
	private final List<TermBinder<Object>> binders = new ArrayList<>();

	private int bodyIndex = -1;

	private final Function<BertRequest, @Nullable Object> sender;

	ExchangeMethod(Class<?> service, BertExchange declaration, Method method, BertClient client, BertMapper mapper) {
		BertExchange own = AnnotatedElementUtils.findMergedAnnotation(method, BertExchange.class);
		if (own != null && !own.client().isEmpty()) {
			throw new IllegalArgumentException("client belongs on the interface");
		}
		this.service = service;
		this.client = client;
		this.mapper = mapper;
		this.module = Term.atom(declaration.value().isEmpty() ? service.getSimpleName() : declaration.value()).name();
		this.function = Term
			.atom((own == null || own.value().isEmpty()) ? SNAKE_CASE.of(method.getName()) : own.value())
			.name();
		this.cast = own != null && own.cast();
		this.idempotent = declaration.idempotent() || (own != null && own.idempotent());
		for (int i = 0; i < method.getParameterCount(); i++) {
			addParameter(i, ResolvableType.forMethodParameter(method, i, service));
		}
		this.sender = sender(ResolvableType.forMethodReturnType(method, service));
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
		else {
			this.binders.add(binder(type));
		}
	}

	private Function<BertRequest, @Nullable Object> sender(ResolvableType result) {
		Class<?> raw = result.toClass();
		if (raw == Mono.class) {
			return single(result.getGeneric())::apply;
		}
		if (raw == CompletableFuture.class || raw == CompletionStage.class) {
			Function<BertRequest, Mono<Object>> single = single(result.getGeneric());
			return (request) -> single.apply(request).toFuture();
		}
		if (this.cast) {
			requireNoResult(result);
			return (request) -> {
				this.client.blocking().cast(request);
				return null;
			};
		}
		if (raw == InputStream.class) {
			return this.client.blocking()::download;
		}
		if (raw == Flux.class && isBuffer(result.getGeneric())) {
			return (result.getGeneric().toClass() == ByteBuffer.class) ? this.client::download
					: (request) -> this.client.download(request).map(DefaultDataBufferFactory.sharedInstance::wrap);
		}
		if (raw == Flux.class || raw == Stream.class) {
			return subscription(raw, reader(result.getGeneric()));
		}
		if (isDeferred(raw)) {
			throw new IllegalArgumentException(
					"return Mono, Flux, CompletableFuture, Stream or a value, not " + result);
		}
		Function<Term, @Nullable Object> reader = reader(result);
		return (request) -> reader.apply(this.client.blocking().call(request));
	}

	private Function<BertRequest, Mono<Object>> single(ResolvableType value) {
		if (this.cast) {
			requireNoResult(value);
			return (request) -> this.client.cast(request).cast(Object.class);
		}
		Function<Term, @Nullable Object> reader = reader(value);
		return (request) -> this.client.call(request).mapNotNull(reader);
	}

	private Function<BertRequest, @Nullable Object> subscription(Class<?> raw,
			Function<Term, @Nullable Object> reader) {
		if (this.bodyIndex >= 0) {
			throw new IllegalArgumentException("a subscription cannot send a byte stream");
		}
		return (raw == Flux.class) ? (request) -> this.client.subscribe(request).mapNotNull(reader)
				: (request) -> this.client.blocking().subscribe(request).map(reader);
	}

	private Function<Term, @Nullable Object> reader(ResolvableType type) {
		if (isVoid(type)) {
			return (term) -> null;
		}
		TermBinder<Object> binder = binder(type);
		return (term) -> binder.fromTerm(term, this.client.dialect());
	}

	private TermBinder<Object> binder(ResolvableType type) {
		return this.mapper.binderFor(javaType(type));
	}

	/** Resolves the type variables that the interface binds for its superinterfaces. */
	private Type javaType(ResolvableType type) {
		return (type.resolve() == null) ? Object.class : GenericTypeResolver.resolveType(type.getType(), this.service);
	}

	@Nullable Object invoke(Object[] values) {
		List<Term> arguments = new ArrayList<>(values.length);
		for (int i = 0; i < values.length; i++) {
			if (i != this.bodyIndex) {
				arguments.add(this.binders.get(arguments.size()).toTerm(values[i], this.client.dialect()));
			}
		}
		BertRequest request = BertRequest.of(this.module, this.function, arguments);
		if (this.bodyIndex >= 0) {
			request = withBody(request, Objects.requireNonNull(values[this.bodyIndex], "The byte stream is null"));
		}
		return this.sender.apply(this.idempotent ? request.idempotent() : request);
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
		return type.toClass() == void.class || type.toClass() == Void.class;
	}

	private static boolean isBuffer(ResolvableType type) {
		return type.toClass() == ByteBuffer.class || type.toClass() == DataBuffer.class;
	}

	private static boolean isDeferred(Class<?> type) {
		return Stream.of(Publisher.class, Future.class, CompletionStage.class, Stream.class, InputStream.class)
			.anyMatch((kind) -> kind.isAssignableFrom(type));
	}

	private static final class SnakeCase extends PropertyNamingStrategies.SnakeCaseStrategy {

		private static final long serialVersionUID = 1L;

		String of(String name) {
			return translate(name);
		}

	}

}
