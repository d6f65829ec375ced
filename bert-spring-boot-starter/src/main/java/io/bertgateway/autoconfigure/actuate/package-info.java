/**
 * The gateway's gauges, health and actuator endpoint.
 */
@NullMarked
package io.bertgateway.autoconfigure.actuate;

import org.jspecify.annotations.NullMarked;
