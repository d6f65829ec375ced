/**
 * The servers. The starter would make a bean of a client's interface in this package.
 */
@NullMarked
package io.bertgateway.peers.server;

import org.jspecify.annotations.NullMarked;
