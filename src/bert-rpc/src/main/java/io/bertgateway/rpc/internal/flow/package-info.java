/**
 * What bounds memory and time: budgets, the leases that draw on them, quotas of threads
 * and casts, and deadlines. It knows nothing of the protocol.
 */
@NullMarked
package io.bertgateway.rpc.internal.flow;

import org.jspecify.annotations.NullMarked;
