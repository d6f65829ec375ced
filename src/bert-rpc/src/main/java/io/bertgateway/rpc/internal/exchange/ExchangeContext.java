package io.bertgateway.rpc.internal.exchange;

import io.bertgateway.rpc.internal.dispatch.Dispatcher;
import io.bertgateway.rpc.internal.flow.Budget;

/**
 * What the exchanges of one conversation share.
 *
 * @param dispatcher runs their calls
 * @param writers write their answers
 * @param budget is what their answers draw on
 * @param outlet takes their answers
 */
public record ExchangeContext(Dispatcher dispatcher, ResponseWriters writers, Budget budget, Outlet outlet) {
}
