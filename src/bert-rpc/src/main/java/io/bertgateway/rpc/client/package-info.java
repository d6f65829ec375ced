/**
 * The BERT-RPC client: calls, casts, subscriptions and byte streams over TCP, TLS,
 * WebSocket, HTTP and Erlang distribution. Start with
 * {@link io.bertgateway.rpc.client.BertClient}.
 */
@NullMarked
package io.bertgateway.rpc.client;

import org.jspecify.annotations.NullMarked;
