package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.SortHandlerMethodArgumentResolverSupport;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;
import io.bertgateway.spring.internal.function.SortKeys;
import io.bertgateway.spring.internal.function.WireValue;

/** Spring Data's {@code Sort}, from a list of keys. */
final class SortParameter implements WireParameter {

	private final ApplicationContext context;

	private final BertMapper mapper;

	private final PropertyNames names;

	private final TermBinder<String> texts;

	private final TermBinder<List<Term>> lists;

	SortParameter(ApplicationContext context, BertMapper mapper, PropertyNames names) {
		this.context = context;
		this.mapper = mapper;
		this.names = names;
		this.texts = mapper.binderFor(String.class);
		this.lists = mapper.binderFor(mapper.getTypeFactory().constructCollectionType(List.class, Term.class));
	}

	/**
	 * Spring Data's resolvers keep their rules in methods that are meant for subclasses.
	 */
	static Method ruleOf(Class<?> resolver, String name, Class<?>... parameters) {
		Method rule = Objects.requireNonNull(ReflectionUtils.findMethod(resolver, name, parameters));
		ReflectionUtils.makeAccessible(rule);
		return rule;
	}

	@Override
	public boolean supports(MethodParameter parameter) {
		return parameter.getParameterType() == Sort.class;
	}

	@Override
	public Binding bindingFor(FunctionMethod method, MethodParameter parameter, WireValue result) {
		Sort fallback = fallbackOf(parameter);
		return new Binding(this.mapper.getTypeFactory().constructCollectionType(List.class, String.class), null,
				(term, dialect) -> read(this.lists.fromTerm(term, dialect), dialect, result, fallback));
	}

	Sort fallbackOf(MethodParameter parameter) {
		SortHandlerMethodArgumentResolverSupport resolver = this.context
			.getBeanProvider(SortHandlerMethodArgumentResolverSupport.class)
			.orderedStream()
			.findFirst()
			.orElseGet(() -> new SortHandlerMethodArgumentResolverSupport() {
			});
		Method rule = ruleOf(resolver.getClass(), "getDefaultFromAnnotationOrFallback", MethodParameter.class);
		return (Sort) Objects.requireNonNull(ReflectionUtils.invokeMethod(rule, resolver, parameter));
	}

	/** Reads keys, which may name the result's fields as the wire spells them. */
	Sort read(@Nullable List<Term> keys, Dialect dialect, WireValue result, Sort fallback) {
		if (keys == null || keys.isEmpty()) {
			return fallback;
		}
		return Sort.by(keys.stream()
			.map((key) -> orderOf(key, dialect))
			.map((order) -> order.withProperty(this.names.javaPath(result.type(), order.getProperty())))
			.toList());
	}

	private Sort.Order orderOf(Term key, Dialect dialect) {
		List<Term> words = (key instanceof TupleTerm tuple) ? tuple.elements() : List.of(key);
		String text = words.stream()
			.map((word) -> Objects.requireNonNullElse(this.texts.fromTerm(word, dialect), ""))
			.collect(Collectors.joining(","));
		try {
			return SortKeys.parse(text);
		}
		catch (IllegalArgumentException ex) {
			throw new Misfit(ex.getMessage() + ", found " + key.toString(80));
		}
	}

}
