/**
 * The packets of BERT-RPC as types, and the one place that turns terms into them and
 * back. It knows nothing of I/O or threads.
 */
@NullMarked
package io.bertgateway.rpc.internal.protocol;

import org.jspecify.annotations.NullMarked;
