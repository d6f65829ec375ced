/**
 * Decides whether a call may run, runs it on the right thread, and names its failures.
 */
@NullMarked
package io.bertgateway.rpc.internal.dispatch;

import org.jspecify.annotations.NullMarked;
