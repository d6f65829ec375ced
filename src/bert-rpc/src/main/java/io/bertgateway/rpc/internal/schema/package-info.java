/** The answer of {@code Meta.schema()}. Not for users. */
@NullMarked
package io.bertgateway.rpc.internal.schema;

import org.jspecify.annotations.NullMarked;
