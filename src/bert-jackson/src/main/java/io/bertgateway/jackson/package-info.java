/**
 * BERT as a Jackson data format. Start with {@link io.bertgateway.jackson.BertMapper}.
 */
@NullMarked
package io.bertgateway.jackson;

import org.jspecify.annotations.NullMarked;
