/**
 * The soak: overloads beside honest callers, against a gateway with little memory.
 */
@NullMarked
package io.bertgateway.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
