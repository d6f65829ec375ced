/**
 * Logins, and their way into Spring Security.
 */
@NullMarked
package io.bertgateway.spring.security;

import org.jspecify.annotations.NullMarked;
