/**
 * A Java program as an Erlang port, or as a worker of the gateway or of Ernie.
 */
@NullMarked
package io.bertgateway.core.port;

import org.jspecify.annotations.NullMarked;
