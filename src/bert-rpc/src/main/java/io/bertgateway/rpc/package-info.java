/**
 * The errors of BERT-RPC, which servers and clients share.
 */
@NullMarked
package io.bertgateway.rpc;

import org.jspecify.annotations.NullMarked;
