/**
 * The commands that work on files.
 */
@NullMarked
package io.bertgateway.cli.file;

import org.jspecify.annotations.NullMarked;
