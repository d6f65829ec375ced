/**
 * Ernie's configuration file and admin module, which the starter sets up; not for users.
 */
@NullMarked
package io.bertgateway.rpc.worker.internal;

import org.jspecify.annotations.NullMarked;
