package io.bertgateway.spring.internal.function;

import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/**
 * A {@code Pageable} on the wire. What is left out takes the application's default.
 *
 * @param page the page, counted from 0
 * @param size how many elements it has at most
 * @param sort the order, as {@link SortKeys} spells it
 */
public record PageQuery(@Nullable Integer page, @Nullable Integer size, @Nullable List<String> sort) {

	/** Returns what is sent for a {@code Pageable} or a {@code Sort}. */
	public static @Nullable Object argumentFor(@Nullable Object value) {
		if (value instanceof Pageable pageable) {
			List<String> sort = SortKeys.format(pageable.getSort());
			return pageable.isPaged() ? new PageQuery(pageable.getPageNumber(), pageable.getPageSize(), sort)
					: new PageQuery(null, null, sort);
		}
		return (value instanceof Sort sort) ? SortKeys.format(sort) : null;
	}

}
