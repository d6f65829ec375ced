package io.bertgateway.spring.internal.schema;

import org.jspecify.annotations.Nullable;

/**
 * How the mapper is used for a value and all that it contains.
 *
 * @param input whether it reads, as opposed to writing
 * @param view the {@code @JsonView} that applies, if any
 */
record Use(boolean input, @Nullable Class<?> view) {
}
