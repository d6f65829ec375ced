/**
 * Leads visitors to the console.
 */
@NullMarked
package io.bertgateway.app.console;

import org.jspecify.annotations.NullMarked;
