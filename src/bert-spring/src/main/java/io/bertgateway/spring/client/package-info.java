/**
 * Turns annotated interfaces into clients of remote modules.
 */
@NullMarked
package io.bertgateway.spring.client;

import org.jspecify.annotations.NullMarked;
