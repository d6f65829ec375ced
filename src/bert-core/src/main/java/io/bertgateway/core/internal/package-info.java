/**
 * What the project's modules share. Not for use outside them.
 */
@NullMarked
package io.bertgateway.core.internal;

import org.jspecify.annotations.NullMarked;
