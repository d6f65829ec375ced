/**
 * Converters between Java values and BERT bodies, for WebFlux, Spring MVC and messaging.
 */
@NullMarked
package io.bertgateway.spring.codec;

import org.jspecify.annotations.NullMarked;
