/**
 * The life of one request, from its admission to its last answer. It knows nothing of
 * connections: what it says goes to a {@code ResponseSink}.
 */
@NullMarked
package io.bertgateway.rpc.internal.exchange;

import org.jspecify.annotations.NullMarked;
