package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.env.Environment;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableHandlerMethodArgumentResolverSupport;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.spring.internal.function.PageQuery;
import io.bertgateway.spring.internal.function.WireValue;

/**
 * Spring Data's {@code Pageable}, with the application's defaults and its largest size.
 */
record PageableParameter(ApplicationContext context, BertMapper mapper, SortParameter sorts) implements WireParameter {

	@Override
	public boolean supports(MethodParameter parameter) {
		return parameter.getParameterType() == Pageable.class;
	}

	@Override
	public Binding bindingFor(FunctionMethod method, MethodParameter parameter, WireValue result) {
		PageableHandlerMethodArgumentResolverSupport resolver = this.context
			.getBeanProvider(PageableHandlerMethodArgumentResolverSupport.class)
			.orderedStream()
			.findFirst()
			.orElseGet(() -> resolverFrom(this.context.getEnvironment()));
		Method rule = SortParameter.ruleOf(resolver.getClass(), "getPageable", MethodParameter.class, String.class,
				String.class);
		Sort fallback = this.sorts.fallbackOf(parameter);
		TermBinder<Query> queries = this.mapper.binderFor(Query.class);
		return new Binding(this.mapper.constructType(PageQuery.class), null, (term, dialect) -> {
			Query query = Objects.requireNonNullElse(queries.fromTerm(term, dialect), Query.EMPTY);
			query.check();
			// The resolver may count pages from 1, so it decides only the size.
			Pageable sized = (Pageable) Objects.requireNonNull(ReflectionUtils.invokeMethod(rule, resolver, parameter,
					(query.page() != null) ? "1" : null, Objects.toString(query.size(), null)));
			Sort sort = this.sorts.read(query.sort(), dialect, result,
					fallback.isSorted() ? fallback : sized.getSort());
			return sized.isUnpaged() ? Pageable.unpaged(sort) : PageRequest
				.of(Objects.requireNonNullElse(query.page(), sized.getPageNumber()), sized.getPageSize(), sort);
		});
	}

	/** Spring Boot makes a resolver only for Spring MVC. */
	private static PageableHandlerMethodArgumentResolverSupport resolverFrom(Environment settings) {
		PageableHandlerMethodArgumentResolverSupport resolver = new PageableHandlerMethodArgumentResolverSupport() {
		};
		Integer max = settings.getProperty("spring.data.web.pageable.max-page-size", Integer.class);
		if (max != null) {
			resolver.setMaxPageSize(max);
		}
		Integer usual = settings.getProperty("spring.data.web.pageable.default-page-size", Integer.class);
		if (usual != null) {
			resolver.setFallbackPageable(PageRequest.ofSize(usual));
		}
		return resolver;
	}

	/** A {@link PageQuery} whose sort keys may also be tuples. */
	record Query(@Nullable Integer page, @Nullable Integer size, @Nullable List<Term> sort) {

		static final Query EMPTY = new Query(null, null, null);

		void check() {
			if (this.page != null && this.page < 0) {
				throw new Misfit("page must be 0 or more, found " + this.page);
			}
			if (this.size != null && this.size < 1) {
				throw new Misfit("size must be 1 or more, found " + this.size);
			}
		}

	}

}
