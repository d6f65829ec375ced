/** Derives the types of {@code Meta.schema()} from the mapper. Not for users. */
@NullMarked
package io.bertgateway.spring.internal.schema;

import org.jspecify.annotations.NullMarked;
