package io.bertgateway.spring.client;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.annotation.BertExchange;

/**
 * Implements {@link BertExchange} interfaces with a {@link BertClient}. Values are bound
 * in the client's dialect.
 */
public final class BertServiceProxyFactory {

	private final BertClient client;

	private final BertMapper mapper;

	public BertServiceProxyFactory(BertClient client, BertMapper mapper) {
		this.client = client;
		this.mapper = mapper;
	}

	/**
	 * Returns an implementation of the interface.
	 * @throws IllegalArgumentException if one of its methods cannot be a request
	 */
	public <T> T createClient(Class<T> type) {
		BertExchange declaration = AnnotatedElementUtils.findMergedAnnotation(type, BertExchange.class);
		if (declaration == null || !type.isInterface()) {
			throw new IllegalArgumentException(type.getName() + " must be an interface with @BertExchange");
		}
		if (declaration.cast()) {
			throw new IllegalArgumentException("@BertExchange on " + type.getName() + ": cast belongs on a method");
		}
		Map<Method, ExchangeMethod> methods = new HashMap<>();
		for (Method method : type.getMethods()) {
			if (Modifier.isAbstract(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method)) {
				try {
					methods.put(method, new ExchangeMethod(type, declaration, method, this.client, this.mapper));
				}
				catch (IllegalArgumentException ex) {
					throw new IllegalArgumentException(
							"@BertExchange method " + type.getName() + "." + method.getName() + ": " + ex.getMessage(),
							ex);
				}
			}
		}
		String description = type.getName() + " through " + this.client;
		return type
			.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] { type }, (proxy, method, given) -> {
				Object[] arguments = (given != null) ? given : new Object[0];
				ExchangeMethod exchange = methods.get(method);
				if (exchange != null) {
					return exchange.invoke(arguments);
				}
				if (method.isDefault()) {
					return invokeDefault(proxy, method, arguments);
				}
				return switch (method.getName()) {
					case "equals" -> proxy == arguments[0];
					case "hashCode" -> System.identityHashCode(proxy);
					default -> description;
				};
			}));
	}

	/** The JDK's own way refuses an interface that is not public. */
	private static @Nullable Object invokeDefault(Object proxy, Method method, Object[] arguments) throws Throwable {
		Class<?> owner = method.getDeclaringClass();
		if (Modifier.isPublic(owner.getModifiers())) {
			return InvocationHandler.invokeDefault(proxy, method, arguments);
		}
		return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
			.unreflectSpecial(method, owner)
			.asFixedArity()
			.bindTo(proxy)
			.invokeWithArguments(arguments);
	}

}
