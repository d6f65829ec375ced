/**
 * What a gateway calls: modules, their functions, and the calls and results that pass
 * between them.
 */
@NullMarked
package io.bertgateway.rpc.module;

import org.jspecify.annotations.NullMarked;
