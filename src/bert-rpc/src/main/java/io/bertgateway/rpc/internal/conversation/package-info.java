/**
 * One connection's side of BERT-RPC: its dialect, identity, info packets, order and flow.
 */
@NullMarked
package io.bertgateway.rpc.internal.conversation;

import org.jspecify.annotations.NullMarked;
