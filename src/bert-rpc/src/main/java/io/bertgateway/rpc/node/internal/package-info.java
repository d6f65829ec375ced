/**
 * Erlang distribution: what the client and the listener share, and the calling half; not
 * for users.
 */
@NullMarked
package io.bertgateway.rpc.node.internal;

import org.jspecify.annotations.NullMarked;
