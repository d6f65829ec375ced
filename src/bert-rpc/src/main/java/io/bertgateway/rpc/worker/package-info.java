/**
 * Modules that run in pools of external processes, and the rest of what replaces Ernie.
 */
@NullMarked
package io.bertgateway.rpc.worker;

import org.jspecify.annotations.NullMarked;
