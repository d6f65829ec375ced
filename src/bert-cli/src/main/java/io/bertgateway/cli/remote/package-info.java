/**
 * The commands that talk to a server.
 */
@NullMarked
package io.bertgateway.cli.remote;

import org.jspecify.annotations.NullMarked;
