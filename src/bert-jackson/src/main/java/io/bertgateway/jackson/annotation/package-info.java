/**
 * Annotations that choose the term which a class or a property is written as.
 */
@NullMarked
package io.bertgateway.jackson.annotation;

import org.jspecify.annotations.NullMarked;
