/**
 * What all comparisons share: how long they run, and the table of their results.
 */
@NullMarked
package io.bertgateway.benchmarks.report;

import org.jspecify.annotations.NullMarked;
