/**
 * Modules in external worker processes.
 */
@NullMarked
package io.bertgateway.autoconfigure.worker;

import org.jspecify.annotations.NullMarked;
