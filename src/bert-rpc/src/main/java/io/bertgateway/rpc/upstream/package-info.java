/**
 * Modules whose functions run on another BERT-RPC server or on an Erlang node.
 */
@NullMarked
package io.bertgateway.rpc.upstream;

import org.jspecify.annotations.NullMarked;
