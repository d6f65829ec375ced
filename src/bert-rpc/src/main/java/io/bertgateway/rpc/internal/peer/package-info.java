/**
 * What other BERT-RPC servers send and what they can take, for the client, upstreams and
 * workers.
 */
@NullMarked
package io.bertgateway.rpc.internal.peer;

import org.jspecify.annotations.NullMarked;
