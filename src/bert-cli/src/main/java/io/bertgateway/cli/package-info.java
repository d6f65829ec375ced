/**
 * The entry point of the bert command, its help and its manual page.
 */
@NullMarked
package io.bertgateway.cli;

import org.jspecify.annotations.NullMarked;
