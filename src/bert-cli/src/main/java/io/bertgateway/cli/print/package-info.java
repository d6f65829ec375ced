/**
 * Lays terms out as Erlang text or JSON while they are being read.
 */
@NullMarked
package io.bertgateway.cli.print;

import org.jspecify.annotations.NullMarked;
