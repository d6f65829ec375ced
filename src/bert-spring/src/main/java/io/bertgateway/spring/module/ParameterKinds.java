package io.bertgateway.spring.module;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.KotlinSignatures;

/** The kinds of parameter, of which the first that fits decides. */
final class ParameterKinds {

	private static final boolean SPRING_DATA = ClassUtils.isPresent("org.springframework.data.domain.Pageable",
			ParameterKinds.class.getClassLoader());

	private final List<SuppliedParameter> supplied;

	private final List<WireParameter> wire = new ArrayList<>();

	ParameterKinds(ApplicationContext context, BertMapper mapper, PropertyNames names) {
		this.supplied = List.of(new ByteStreamParameter(), new AuthDataParameter(mapper),
				new AuthenticationPrincipalParameter(context), new SecurityContextParameter(context),
				new PrincipalParameter(), new CallParameter(), new ContinuationParameter());
		if (SPRING_DATA) {
			SortParameter sorts = new SortParameter(context, mapper, names);
			Collections.addAll(this.wire, sorts, new PageableParameter(context, mapper, sorts));
		}
		this.wire.add(new BoundParameter(mapper));
	}

	@Nullable SuppliedParameter supplierOf(MethodParameter parameter) {
		return this.supplied.stream().filter((kind) -> kind.supports(parameter)).findFirst().orElse(null);
	}

	WireParameter readerOf(FunctionMethod method, MethodParameter parameter) {
		return this.wire.stream()
			.filter((kind) -> kind.supports(parameter))
			.findFirst()
			.orElseThrow(
					() -> new BertConfigurationException(
							method + " takes a " + ResolvableType.forMethodParameter(parameter)
									+ ", which no request can supply",
							"Take a List, or a Flux<DataBuffer> for a byte stream"));
	}

	/** Returns the full arity, and each shorter one that leaves out only defaults. */
	List<Integer> aritiesOf(FunctionMethod method) {
		List<MethodParameter> arguments = Arrays.stream(method.getMethodParameters())
			.filter((parameter) -> supplierOf(parameter) == null)
			.toList();
		int least = arguments.size();
		while (least > 0 && KotlinSignatures.hasDefault(arguments.get(least - 1))) {
			least--;
		}
		return IntStream.rangeClosed(least, arguments.size()).boxed().toList();
	}

}
