/**
 * The gateway's WebSocket and HTTP routes.
 */
@NullMarked
package io.bertgateway.spring.web;

import org.jspecify.annotations.NullMarked;
