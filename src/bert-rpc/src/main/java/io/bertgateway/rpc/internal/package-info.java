/**
 * What the other modules of this project use of a gateway. None of it is API.
 */
@NullMarked
package io.bertgateway.rpc.internal;

import org.jspecify.annotations.NullMarked;
