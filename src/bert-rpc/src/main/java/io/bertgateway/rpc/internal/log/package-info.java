/**
 * Logging that lasts to the end of the process.
 */
@NullMarked
package io.bertgateway.rpc.internal.log;

import org.jspecify.annotations.NullMarked;
