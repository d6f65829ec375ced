package io.bertgateway.jackson;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.ser.ValueSerializerModifier;

import io.bertgateway.core.Term;

/**
 * A module of the JSON mapper, in a {@link BertMapper}. Its modifiers see properties
 * under their names in JSON. Unless it was given to BERT as well, it has no say in how
 * numbers, times, enums and nulls are spelled. It has one in strings, as that is where
 * secrets are masked.
 */
final class InheritedModule extends JacksonModule {

	private final JacksonModule module;

	private final JsonRules json;

	private final boolean spellsValues;

	InheritedModule(JacksonModule module, JsonRules json, boolean spellsValues) {
		this.module = module;
		this.json = json;
		this.spellsValues = spellsValues;
	}

	@Override
	public String getModuleName() {
		return this.module.getModuleName();
	}

	@Override
	public Version version() {
		return this.module.version();
	}

	@Override
	public Object getRegistrationId() {
		return this.module.getRegistrationId();
	}

	// Proxies also pass on the methods that a later Jackson adds to these interfaces.
	@Override
	public void setupModule(SetupContext context) {
		this.module.setupModule(proxy(SetupContext.class, (self, method, arguments) -> {
			Object result = setUp(context, method, arguments);
			return (result instanceof SetupContext) ? self : result;
		}));
	}

	private @Nullable Object setUp(SetupContext context, Method method, Object @Nullable [] arguments)
			throws Throwable {
		Object first = (arguments != null) ? arguments[0] : null;
		if (method.getName().equals("addSerializerModifier")) {
			return JsonNames.around((ValueSerializerModifier) Objects.requireNonNull(first), this.json, context);
		}
		if (method.getName().equals("addDeserializerModifier")) {
			return JsonNames.around((ValueDeserializerModifier) Objects.requireNonNull(first), this.json, context);
		}
		if (this.spellsValues || first == null) {
			return call(context, method, arguments);
		}
		return switch (method.getName()) {
			case "addSerializers", "addKeySerializers", "addDeserializers", "addKeyDeserializers" ->
				call(context, method, new Object[] { withoutValues(method.getParameterTypes()[0], first) });
			case "overrideDefaultNullKeySerializer", "overrideDefaultNullValueSerializer", "addHandler" -> context;
			default -> call(context, method, arguments);
		};
	}

	private static Object withoutValues(Class<?> kind, Object finder) {
		return proxy(kind,
				(self, method,
						arguments) -> (method.getName().startsWith("find") && arguments != null
								&& Arrays.stream(arguments).anyMatch(InheritedModule::isValue)) ? null
										: call(finder, method, arguments));
	}

	private static boolean isValue(@Nullable Object argument) {
		return argument instanceof JavaType type && !type.hasRawClass(String.class)
				&& (Scalar.of(type.getRawClass()) != null || type.isEnumType() || type.isTypeOrSubTypeOf(Term.class)
						|| type.isTypeOrSubTypeOf(Date.class) || type.isTypeOrSubTypeOf(Calendar.class)
						|| type.getRawClass().getName().startsWith("java.time."));
	}

	private static <T> T proxy(Class<T> kind, InvocationHandler handler) {
		return kind.cast(Proxy.newProxyInstance(kind.getClassLoader(), new Class<?>[] { kind }, handler));
	}

	private static @Nullable Object call(Object target, Method method, Object @Nullable [] arguments) throws Throwable {
		try {
			return method.invoke(target, arguments);
		}
		catch (InvocationTargetException ex) {
			throw Objects.requireNonNullElse(ex.getCause(), ex);
		}
	}

}
