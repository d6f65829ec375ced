/**
 * What the server's functions, their descriptions and the client's proxies share. Not
 * API.
 */
@NullMarked
package io.bertgateway.spring.internal.function;

import org.jspecify.annotations.NullMarked;
