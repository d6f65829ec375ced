/**
 * A BERT-RPC gateway and its TCP listeners, with or without Spring.
 */
@NullMarked
package io.bertgateway.rpc.server;

import org.jspecify.annotations.NullMarked;
