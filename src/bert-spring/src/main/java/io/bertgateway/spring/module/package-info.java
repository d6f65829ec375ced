/**
 * Turns beans into the modules of a gateway.
 */
@NullMarked
package io.bertgateway.spring.module;

import org.jspecify.annotations.NullMarked;
