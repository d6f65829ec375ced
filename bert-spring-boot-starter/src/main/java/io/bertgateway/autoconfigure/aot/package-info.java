/**
 * Runtime hints for applications that are processed ahead of time.
 */
@NullMarked
package io.bertgateway.autoconfigure.aot;

import org.jspecify.annotations.NullMarked;
