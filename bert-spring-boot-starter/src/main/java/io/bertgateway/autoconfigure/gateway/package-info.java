/**
 * Builds the gateway from an application's beans and properties, and runs its ports.
 */
@NullMarked
package io.bertgateway.autoconfigure.gateway;

import org.jspecify.annotations.NullMarked;
