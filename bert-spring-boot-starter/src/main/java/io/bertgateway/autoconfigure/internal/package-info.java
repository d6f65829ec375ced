/**
 * What several auto-configurations share. Not API.
 */
@NullMarked
package io.bertgateway.autoconfigure.internal;

import org.jspecify.annotations.NullMarked;
