/**
 * Named BERT-RPC clients.
 */
@NullMarked
package io.bertgateway.autoconfigure.client;

import org.jspecify.annotations.NullMarked;
