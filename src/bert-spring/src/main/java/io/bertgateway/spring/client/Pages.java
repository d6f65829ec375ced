package io.bertgateway.spring.client;

import java.util.Arrays;
import java.util.List;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import tools.jackson.databind.JavaType;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.TermBinder;

/** Reads Spring Data's pages in either form that a server writes. */
final class Pages {

	private final TermBinder<Body<Object>> binder;

	private final boolean counted;

	Pages(BertMapper mapper, JavaType type) {
		this.binder = mapper
			.binderFor(mapper.getTypeFactory().constructParametricType(Body.class, type.containedTypeOrUnknown(0)));
		this.counted = type.isTypeOrSubTypeOf(Page.class);
	}

	/** The answer does not tell its order, so the next page takes that of the request. */
	@Nullable Object read(Term term, Dialect dialect, Object[] arguments) {
		Body<Object> body = this.binder.fromTerm(term, dialect);
		if (body == null) {
			return null;
		}
		Position position = (body.page() != null) ? body.page()
				: new Position(body.number(), body.size(), body.totalElements());
		Integer number = position.number();
		Integer size = position.size();
		Long total = position.totalElements();
		if (body.content() == null || number == null || size == null || (this.counted && total == null)) {
			throw new IllegalArgumentException(
					"Expected a page with content, number, size and total_elements, found " + term.toString(200));
		}
		Sort sort = Arrays.stream(arguments)
			.map((argument) -> (argument instanceof Pageable pageable) ? pageable.getSort() : argument)
			.filter(Sort.class::isInstance)
			.map(Sort.class::cast)
			.findFirst()
			.orElse(Sort.unsorted());
		Pageable pageable = (size > 0) ? PageRequest.of(number, size, sort) : Pageable.unpaged(sort);
		return (total != null) ? new PageImpl<>(body.content(), pageable, total)
				: new SliceImpl<>(body.content(), pageable, Boolean.FALSE.equals(body.last()));
	}

	/**
	 * A {@code PageImpl} has its position beside the content, a {@code PagedModel} apart.
	 */
	@JsonIgnoreProperties(ignoreUnknown = true)
	record Body<T>(@Nullable List<T> content, @Nullable Integer number, @Nullable Integer size,
			@Nullable Long totalElements, @Nullable Boolean last, @Nullable Position page) {
	}

	@JsonIgnoreProperties(ignoreUnknown = true)
	record Position(@Nullable Integer number, @Nullable Integer size, @Nullable Long totalElements) {
	}

}
