package io.bertgateway.spring.module;

import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertCache;

/** Turns what a method returns into a value, a series or a byte stream. */
final class Results {

	private static final int CHUNK_SIZE = 64 * 1024;

	/** A bound such as {@code T extends Comparable<T>} never ends. */
	private static final int MAX_TYPE_DEPTH = 6;

	/**
	 * A slow stream must not hold the threads of Reactor's shared pool, which logins
	 * need.
	 */
	private static final Scheduler READERS = Schedulers.newBoundedElastic(256, Integer.MAX_VALUE, "bert-stream", 60,
			true);

	private final Shape shape;

	private final ResolvableType valueType;

	private final TermBinder<Object> binder;

	private final @Nullable CachePolicy caching;

	Results(Method method, Class<?> beanType, BertMapper mapper) {
		ResolvableType type = ResolvableType.forMethodReturnType(method, beanType);
		Class<?> raw = type.toClass();
		if (Publisher.class.isAssignableFrom(raw)) {
			this.valueType = type.as(Publisher.class).getGeneric();
			boolean bytes = DataBuffer.class.isAssignableFrom(this.valueType.toClass());
			this.shape = bytes ? Shape.BUFFERS : (Mono.class.isAssignableFrom(raw) ? Shape.MONO : Shape.FLUX);
		}
		else if (CompletionStage.class.isAssignableFrom(raw)) {
			this.valueType = type.as(CompletionStage.class).getGeneric();
			this.shape = Shape.STAGE;
		}
		else {
			this.valueType = type;
			this.shape = InputStream.class.isAssignableFrom(raw) ? Shape.INPUT_STREAM : Shape.VALUE;
		}
		this.binder = mapper.binderFor(javaTypeOf(this.valueType, mapper.getTypeFactory(), 0));
		this.caching = cachingOf(method);
	}

	/**
	 * Spring has resolved the type variables, which a reflected type cannot tell Jackson.
	 */
	private static JavaType javaTypeOf(ResolvableType type, TypeFactory types, int depth) {
		if (!type.hasGenerics() || depth == MAX_TYPE_DEPTH) {
			return types.constructType(type.toClass());
		}
		return types.constructParametricType(type.toClass(),
				Arrays.stream(type.getGenerics())
					.map((generic) -> javaTypeOf(generic, types, depth + 1))
					.toArray(JavaType[]::new));
	}

	private @Nullable CachePolicy cachingOf(Method method) {
		BertCache cache = AnnotatedElementUtils.findMergedAnnotation(method, BertCache.class);
		if (cache == null) {
			return null;
		}
		if (isSeries() || isBytes() || cache.seconds() < BertCache.VALIDATE) {
			throw new BertConfigurationException(
					FunctionFactory.describe(method) + " cannot be cached as its @BertCache says",
					"Return one value, and give no negative seconds");
		}
		return new CachePolicy(cache.shared(), (cache.seconds() >= 0) ? Duration.ofSeconds(cache.seconds()) : null);
	}

	boolean isAsynchronous() {
		return this.shape != Shape.VALUE && this.shape != Shape.INPUT_STREAM;
	}

	boolean isSeries() {
		return this.shape == Shape.FLUX;
	}

	boolean isBytes() {
		return this.shape == Shape.BUFFERS || this.shape == Shape.INPUT_STREAM;
	}

	String describe() {
		return isBytes() ? "byte_stream()" : ErlangTypes.of(this.valueType);
	}

	@SuppressWarnings("unchecked")
	Mono<BertResult> convert(@Nullable Object result, Dialect dialect, Supplier<Context> security) {
		if (result == null || this.shape == Shape.VALUE) {
			return Mono.just(valueOf(result, dialect));
		}
		return switch (this.shape) {
			case FLUX -> Mono.just(new BertResult.Items(Flux.from((Publisher<?>) result)
				.map((item) -> this.binder.toTerm(item, dialect))
				.contextWrite(security.get())));
			case BUFFERS -> bytes(Flux.from((Publisher<DataBuffer>) result).contextWrite(security.get()));
			case INPUT_STREAM -> bytes(read((InputStream) result));
			default ->
				((result instanceof CompletionStage<?> stage) ? Mono.fromCompletionStage(stage) : (Mono<?>) result)
					.map((value) -> valueOf(value, dialect))
					.switchIfEmpty(Mono.fromSupplier(() -> valueOf(null, dialect)))
					.contextWrite(security.get());
		};
	}

	// The stream is closed also if the caller goes away before the first read.
	private static Flux<DataBuffer> read(InputStream input) {
		return DataBufferUtils.readInputStream(() -> input, DefaultDataBufferFactory.sharedInstance, CHUNK_SIZE)
			.subscribeOn(READERS)
			.doOnCancel(() -> Mono.using(() -> input, (open) -> Mono.empty())
				.subscribeOn(READERS)
				.onErrorComplete()
				.subscribe());
	}

	private BertResult valueOf(@Nullable Object value, Dialect dialect) {
		return new BertResult.Value(this.binder.toTerm(value, dialect), this.caching);
	}

	// A buffer may be pooled, so its bytes are copied before it is released.
	private static Mono<BertResult> bytes(Flux<DataBuffer> buffers) {
		return Mono.just(new BertResult.Bytes(buffers.map((buffer) -> {
			byte[] bytes = new byte[buffer.readableByteCount()];
			DataBufferUtils.release(buffer.read(bytes));
			return ByteBuffer.wrap(bytes);
		}).doOnDiscard(DataBuffer.class, DataBufferUtils::release)));
	}

	private enum Shape {

		VALUE, MONO, STAGE, FLUX, BUFFERS, INPUT_STREAM

	}

}
