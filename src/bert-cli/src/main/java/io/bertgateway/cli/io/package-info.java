/**
 * The command's streams, messages and exit codes.
 */
@NullMarked
package io.bertgateway.cli.io;

import org.jspecify.annotations.NullMarked;
