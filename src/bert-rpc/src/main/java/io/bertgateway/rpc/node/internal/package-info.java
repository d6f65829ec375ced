/**
 * The calling half of Erlang distribution, which the client uses for nodes; not for
 * users.
 */
@NullMarked
package io.bertgateway.rpc.node.internal;

import org.jspecify.annotations.NullMarked;
