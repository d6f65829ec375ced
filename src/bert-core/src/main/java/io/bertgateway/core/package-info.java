/**
 * Erlang terms and their binary form, the external term format.
 */
@NullMarked
package io.bertgateway.core;

import org.jspecify.annotations.NullMarked;
