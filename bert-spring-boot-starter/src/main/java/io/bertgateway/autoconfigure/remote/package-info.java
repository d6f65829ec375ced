/**
 * Modules on upstream servers and Erlang nodes.
 */
@NullMarked
package io.bertgateway.autoconfigure.remote;

import org.jspecify.annotations.NullMarked;
