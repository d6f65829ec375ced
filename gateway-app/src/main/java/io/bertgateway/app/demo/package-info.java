/**
 * The modules and the token of the profile {@code demo}.
 */
@NullMarked
package io.bertgateway.app.demo;

import org.jspecify.annotations.NullMarked;
