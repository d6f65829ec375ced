/**
 * Ernie's command line, so that the gateway can take its place in a start script.
 */
@NullMarked
package io.bertgateway.app.ernie;

import org.jspecify.annotations.NullMarked;
