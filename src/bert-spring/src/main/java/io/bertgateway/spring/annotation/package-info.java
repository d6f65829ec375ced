/**
 * The annotations that applications write.
 */
@NullMarked
package io.bertgateway.spring.annotation;

import org.jspecify.annotations.NullMarked;
