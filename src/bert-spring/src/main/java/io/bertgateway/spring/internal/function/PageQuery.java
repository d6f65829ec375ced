package io.bertgateway.spring.internal.function;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A {@code Pageable} on the wire. What is left out takes the application's default.
 *
 * @param page the page, counted from 0
 * @param size how many elements it has at most
 * @param sort the order, as {@link SortKeys} spells it
 */
public record PageQuery(@Nullable Integer page, @Nullable Integer size, @Nullable List<String> sort) {
}
