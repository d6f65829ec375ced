/**
 * What the routes of WebFlux and of a servlet container share. No part of the public API.
 */
@NullMarked
package io.bertgateway.spring.internal.web;

import org.jspecify.annotations.NullMarked;
