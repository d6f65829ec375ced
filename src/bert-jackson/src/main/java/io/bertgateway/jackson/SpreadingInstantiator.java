package io.bertgateway.jackson;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.std.StdValueInstantiator;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.util.ClassUtil;

/**
 * Calls the constructor of a record through a method handle that is adapted once. Jackson
 * adapts one for each call, which takes a quarter of the time to read a record.
 */
final class SpreadingInstantiator extends StdValueInstantiator {

	private final MethodHandle constructor;

	private SpreadingInstantiator(StdValueInstantiator standard, MethodHandle constructor) {
		super(standard);
		this.constructor = constructor;
	}

	/** Returns a faster equivalent where there is one. */
	static ValueInstantiator of(ValueInstantiator standard) {
		if (standard.getClass() != StdValueInstantiator.class
				|| !(standard.getWithArgsCreator() instanceof AnnotatedConstructor creator)) {
			return standard;
		}
		try {
			MethodHandle spread = MethodHandles.lookup()
				.unreflectConstructor(creator.getAnnotated())
				.asFixedArity()
				.asSpreader(Object[].class, creator.getParameterCount());
			return new SpreadingInstantiator((StdValueInstantiator) standard,
					spread.asType(MethodType.methodType(Object.class, Object[].class)));
		}
		catch (IllegalAccessException ex) {
			// Jackson reports that in its own way, if the constructor is ever needed.
			return standard;
		}
	}

	@Override
	public Object createFromObjectWith(DeserializationContext context, Object[] arguments) {
		try {
			return (Object) this.constructor.invokeExact(arguments);
		}
		catch (Throwable ex) {
			ClassUtil.throwIfError(ex);
			return context.handleInstantiationProblem(getValueClass(), arguments, rewrapCtorProblem(context, ex));
		}
	}

}
