/**
 * BERT converters.
 */
@NullMarked
package io.bertgateway.autoconfigure.codec;

import org.jspecify.annotations.NullMarked;
