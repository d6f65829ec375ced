/**
 * Erlang's text form of terms: a parser and a multi-line printer.
 */
@NullMarked
package io.bertgateway.core.text;

import org.jspecify.annotations.NullMarked;
