package io.bertgateway.rpc.internal.dispatch;

import io.bertgateway.rpc.internal.flow.Loop;

/**
 * Where and when requests came in. Those of one read share it, which spares the clock.
 *
 * @param loop the loop of their connection
 * @param at a {@link System#nanoTime()}
 */
public record Reception(Loop loop, long at) {
}
