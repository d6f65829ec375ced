package io.bertgateway.spring.module;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.context.ApplicationContext;

/**
 * The scope {@code request}, in which a call of a blocking function counts as a request.
 * It leaves {@code RequestContextHolder} empty, because much code takes whatever is there
 * for a servlet's request.
 */
final class CallScope implements Scope {

	private static final String NAME = "request";

	private static final ThreadLocal<Beans> CURRENT = new ThreadLocal<>();

	private final @Nullable Scope ofWebRequests;

	private CallScope(@Nullable Scope ofWebRequests) {
		this.ofWebRequests = ofWebRequests;
	}

	/** Extends the scope to calls, if a bean has it. */
	static Surrounding install(ApplicationContext context) {
		if (!(context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans)
				|| Arrays.stream(beans.getBeanDefinitionNames())
					.noneMatch((name) -> NAME.equals(beans.getBeanDefinition(name).getScope()))) {
			return Surrounding.NONE;
		}
		Scope registered = beans.getRegisteredScope(NAME);
		if (!(registered instanceof CallScope)) {
			beans.registerScope(NAME, new CallScope(registered));
		}
		return CallScope::begin;
	}

	private static Runnable begin() {
		Beans beans = new Beans(new HashMap<>(), new LinkedHashMap<>());
		CURRENT.set(beans);
		return () -> {
			try {
				List.copyOf(beans.destructors().values()).forEach(Runnable::run);
			}
			finally {
				CURRENT.remove();
			}
		};
	}

	@Override
	public Object get(String name, ObjectFactory<?> factory) {
		Beans beans = CURRENT.get();
		if (beans == null) {
			return ofWebRequests().get(name, factory);
		}
		// Making one bean may make another, which computeIfAbsent forbids.
		Object bean = beans.instances().get(name);
		if (bean == null) {
			bean = factory.getObject();
			beans.instances().put(name, bean);
		}
		return bean;
	}

	@Override
	public @Nullable Object remove(String name) {
		Beans beans = CURRENT.get();
		if (beans == null) {
			return ofWebRequests().remove(name);
		}
		beans.destructors().remove(name);
		return beans.instances().remove(name);
	}

	@Override
	public void registerDestructionCallback(String name, Runnable callback) {
		Beans beans = CURRENT.get();
		if (beans == null) {
			ofWebRequests().registerDestructionCallback(name, callback);
		}
		else {
			beans.destructors().put(name, callback);
		}
	}

	@Override
	public @Nullable Object resolveContextualObject(String key) {
		return (CURRENT.get() == null) ? ofWebRequests().resolveContextualObject(key) : null;
	}

	@Override
	public @Nullable String getConversationId() {
		return null;
	}

	private Scope ofWebRequests() {
		if (this.ofWebRequests == null) {
			throw new IllegalStateException("This thread runs neither a web request nor a blocking function");
		}
		return this.ofWebRequests;
	}

	private record Beans(Map<String, Object> instances, Map<String, Runnable> destructors) {
	}

}
