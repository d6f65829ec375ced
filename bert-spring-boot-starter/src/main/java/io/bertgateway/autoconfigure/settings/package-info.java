/**
 * Finds settings under {@code bert} that would not do what their author meant.
 */
@NullMarked
package io.bertgateway.autoconfigure.settings;

import org.jspecify.annotations.NullMarked;
