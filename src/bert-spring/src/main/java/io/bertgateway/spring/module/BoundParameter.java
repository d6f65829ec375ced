package io.bertgateway.spring.module;

import org.reactivestreams.Publisher;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import tools.jackson.databind.JavaType;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.spring.internal.function.KotlinSignatures;
import io.bertgateway.spring.internal.function.WireValue;

/** Any value, as the mapper binds it. */
record BoundParameter(BertMapper mapper) implements WireParameter {

	static JavaType typeOf(MethodParameter parameter, BertMapper mapper) {
		return mapper.constructType(
				GenericTypeResolver.resolveType(parameter.getGenericParameterType(), parameter.getContainingClass()));
	}

	@Override
	public boolean supports(MethodParameter parameter) {
		Class<?> type = parameter.getParameterType();
		return !Publisher.class.isAssignableFrom(type) && ByteStreamParameter.seriesAdapterOf(type) == null;
	}

	@Override
	public Binding bindingFor(FunctionMethod method, MethodParameter parameter, WireValue result) {
		JavaType type = typeOf(parameter, this.mapper);
		Class<?> view = method.viewOf(parameter);
		TermBinder<Object> binder = this.mapper.binderFor(type, view);
		if (!KotlinSignatures.refusesNull(parameter)) {
			return new Binding(type, view, binder::fromTerm);
		}
		return new Binding(type, view, (term, dialect) -> {
			Object value = binder.fromTerm(term, dialect);
			if (value == null) {
				throw new Misfit("expected a value, found " + term.toString(80));
			}
			return value;
		});
	}

}
