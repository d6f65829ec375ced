/**
 * Serves the JavaScript client and the console.
 */
@NullMarked
package io.bertgateway.spring.console;

import org.jspecify.annotations.NullMarked;
