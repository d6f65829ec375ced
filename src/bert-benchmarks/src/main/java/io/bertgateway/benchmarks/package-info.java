/**
 * The command that runs the comparisons.
 */
@NullMarked
package io.bertgateway.benchmarks;

import org.jspecify.annotations.NullMarked;
