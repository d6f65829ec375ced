package io.bertgateway.spring.module;

import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.spring.annotation.AuthData;

/** What the login left, converted to the parameter's type. */
record AuthDataParameter(BertMapper mapper) implements SuppliedParameter {

	@Override
	public boolean supports(MethodParameter parameter) {
		return parameter.hasParameterAnnotation(AuthData.class);
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(parameter.getParameterType());
		TermBinder<Object> binder = this.mapper.binderFor(BoundParameter.typeOf(parameter, this.mapper));
		TermBinder<Object> anyBinder = this.mapper.binderFor(Object.class);
		return (call) -> {
			Object data = call.identity().authData();
			if (data == null || type.isInstance(data)) {
				return data;
			}
			return binder.fromTerm((data instanceof Term term) ? term : anyBinder.toTerm(data, call.dialect()),
					call.dialect());
		};
	}

}
