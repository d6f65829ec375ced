/**
 * The gateway as an Erlang node: distribution as a transport of the engine; not for
 * users.
 */
@NullMarked
package io.bertgateway.rpc.node.internal.listener;

import org.jspecify.annotations.NullMarked;
