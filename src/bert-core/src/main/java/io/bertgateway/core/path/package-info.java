/**
 * Paths that pick values out of a term.
 */
@NullMarked
package io.bertgateway.core.path;

import org.jspecify.annotations.NullMarked;
