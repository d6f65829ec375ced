package io.bertgateway.spring.module;

import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertBindingException;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.AuthData;
import io.bertgateway.spring.internal.security.Identities;

/**
 * Where each parameter of a method comes from: the wire, the caller's login, or a stream.
 */
final class Parameters {

	private static final int STREAM_PREFETCH = 4;

	private final List<Source> sources = new ArrayList<>();

	private final List<FunctionSignature.Parameter> described = new ArrayList<>();

	/**
	 * For each parameter its position among the arguments, from 1, or 0 if it is none.
	 */
	private final int[] positions;

	private int streamIndex = -1;

	private boolean inputStream;

	Parameters(Method method, Class<?> beanType, BertMapper mapper) {
		this.positions = new int[method.getParameterCount()];
		for (MethodParameter parameter : new AnnotatedMethod(method).getMethodParameters()) {
			ResolvableType type = ResolvableType.forMethodParameter(method, parameter.getParameterIndex(), beanType);
			Type javaType = GenericTypeResolver.resolveType(parameter.getGenericParameterType(), beanType);
			if (isStream(parameter)) {
				if (this.streamIndex >= 0) {
					throw new BertConfigurationException(FunctionFactory.describe(method) + " takes two byte streams",
							"Take one: a request has no more");
				}
				this.streamIndex = parameter.getParameterIndex();
				this.inputStream = parameter.getParameterType() == InputStream.class;
				this.sources.add((call) -> null);
			}
			else if (isSupplied(parameter)) {
				this.sources.add(supplied(parameter, mapper.binderFor(javaType), mapper.binderFor(Object.class)));
			}
			else if (Publisher.class.isAssignableFrom(type.toClass())) {
				throw new BertConfigurationException(
						FunctionFactory.describe(method) + " takes a " + type + ", which no request can supply",
						"Take a List, or a Flux<DataBuffer> for a byte stream");
			}
			else {
				addArgument(parameter, type, mapper.binderFor(javaType));
			}
		}
	}

	static int arityOf(Method method) {
		return (int) Arrays.stream(new AnnotatedMethod(method).getMethodParameters())
			.filter((parameter) -> !isStream(parameter) && !isSupplied(parameter))
			.count();
	}

	private static boolean isStream(MethodParameter parameter) {
		ResolvableType type = ResolvableType.forMethodParameter(parameter);
		return type.toClass() == InputStream.class
				|| (type.toClass() == Flux.class && type.getGeneric().toClass() == DataBuffer.class);
	}

	private static boolean isSupplied(MethodParameter parameter) {
		return parameter.hasParameterAnnotation(AuthData.class) || principalAnnotation(parameter) != null
				|| Principal.class.isAssignableFrom(parameter.getParameterType())
				|| parameter.getParameterType() == BertCall.class;
	}

	private static @Nullable AuthenticationPrincipal principalAnnotation(MethodParameter parameter) {
		MergedAnnotation<AuthenticationPrincipal> found = MergedAnnotations.from(parameter.getParameterAnnotations())
			.get(AuthenticationPrincipal.class);
		return found.isPresent() ? found.synthesize() : null;
	}

	private static Source supplied(MethodParameter parameter, TermBinder<Object> binder, TermBinder<Object> anyBinder) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(parameter.getParameterType());
		if (parameter.hasParameterAnnotation(AuthData.class)) {
			return (call) -> {
				Object data = call.identity().authData();
				if (data == null || type.isInstance(data)) {
					return data;
				}
				return binder.fromTerm((data instanceof Term term) ? term : anyBinder.toTerm(data, call.dialect()),
						call.dialect());
			};
		}
		AuthenticationPrincipal annotation = principalAnnotation(parameter);
		if (annotation != null) {
			return principal(annotation, type);
		}
		return (type == BertCall.class) ? (call) -> call
				: (call) -> type.isInstance(call.identity().principal()) ? call.identity().principal() : null;
	}

	private static Source principal(AuthenticationPrincipal annotation, Class<?> type) {
		Expression expression = annotation.expression().isEmpty() ? null
				: new SpelExpressionParser().parseExpression(annotation.expression());
		return (call) -> {
			Object principal = call.identity().isAnonymous() ? null
					: Identities.authenticationOf(call.identity()).getPrincipal();
			if (principal != null && expression != null) {
				principal = expression.getValue(principal);
			}
			return (annotation.errorOnInvalidType() || type.isInstance(principal)) ? type.cast(principal) : null;
		};
	}

	private void addArgument(MethodParameter parameter, ResolvableType type, TermBinder<Object> binder) {
		int index = this.described.size();
		this.positions[parameter.getParameterIndex()] = index + 1;
		this.described.add(new FunctionSignature.Parameter(WireNames.of(parameter.getParameter().getName()),
				ErlangTypes.of(type)));
		this.sources.add((call) -> {
			try {
				return binder.fromTerm(call.arguments().get(index), call.dialect());
			}
			catch (BertBindingException ex) {
				throw misfit(call, parameter.getParameterIndex(), ex.getOriginalMessage());
			}
		});
	}

	BertRpcException misfit(BertCall call, int parameter, String problem) {
		int position = (parameter >= 0) ? this.positions[parameter] : 0;
		return new BertServerException(422, ((position > 0) ? "argument " + position : "the arguments") + " of "
				+ call.describe() + ": " + problem);
	}

	/**
	 * Returns the values of all parameters but the stream, which can be opened only once.
	 */
	@Nullable Object[] bind(BertCall call) {
		@Nullable Object[] values = new Object[this.positions.length];
		for (int i = 0; i < values.length; i++) {
			values[i] = this.sources.get(i).valueFor(call);
		}
		return values;
	}

	void addStream(@Nullable Object[] values, BertCall call) {
		if (this.streamIndex >= 0) {
			Flux<DataBuffer> input = Objects.requireNonNull(call.input())
				.map(DefaultDataBufferFactory.sharedInstance::wrap);
			values[this.streamIndex] = this.inputStream ? DataBufferUtils.subscriberInputStream(input, STREAM_PREFETCH)
					: input;
		}
	}

	int arity() {
		return this.described.size();
	}

	boolean readsStream() {
		return this.streamIndex >= 0;
	}

	boolean readsInputStream() {
		return this.inputStream;
	}

	List<FunctionSignature.Parameter> describe() {
		return List.copyOf(this.described);
	}

	@FunctionalInterface
	private interface Source {

		@Nullable Object valueFor(BertCall call);

	}

}
