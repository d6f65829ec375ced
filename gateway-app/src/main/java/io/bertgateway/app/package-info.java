/**
 * The runnable gateway.
 */
@NullMarked
package io.bertgateway.app;

import org.jspecify.annotations.NullMarked;
