/**
 * The JavaScript client and the console.
 */
@NullMarked
package io.bertgateway.autoconfigure.console;

import org.jspecify.annotations.NullMarked;
