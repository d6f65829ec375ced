/**
 * Checks logins against tokens and Spring Security, and gives functions their security
 * context.
 */
@NullMarked
package io.bertgateway.spring.internal.security;

import org.jspecify.annotations.NullMarked;
