/**
 * The bounds that a gateway holds its callers to.
 */
@NullMarked
package io.bertgateway.rpc.limits;

import org.jspecify.annotations.NullMarked;
