/**
 * One connection's state, identity, dialect and order of answers. It knows nothing of
 * Netty: it talks to a {@code Transport}.
 */
@NullMarked
package io.bertgateway.rpc.internal.conversation;

import org.jspecify.annotations.NullMarked;
