/**
 * Schemas, written like Erlang types, that say where a term fails them.
 */
@NullMarked
package io.bertgateway.core.schema;

import org.jspecify.annotations.NullMarked;
