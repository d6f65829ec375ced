/**
 * Shares rate limits and login throttling between replicas through Redis.
 */
@NullMarked
package io.bertgateway.autoconfigure.redis;

import org.jspecify.annotations.NullMarked;
