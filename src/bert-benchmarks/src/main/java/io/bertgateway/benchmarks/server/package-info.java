/**
 * The gateway beside an Erlang server, under load on loopback.
 */
@NullMarked
package io.bertgateway.benchmarks.server;

import org.jspecify.annotations.NullMarked;
