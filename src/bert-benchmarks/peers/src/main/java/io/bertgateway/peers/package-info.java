/**
 * One bean behind each of the ways in which a Spring application can serve it, and their
 * clients.
 */
@NullMarked
package io.bertgateway.peers;

import org.jspecify.annotations.NullMarked;
