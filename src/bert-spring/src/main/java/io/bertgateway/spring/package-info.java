/**
 * BERT and BERT-RPC for Spring applications.
 */
@NullMarked
package io.bertgateway.spring;

import org.jspecify.annotations.NullMarked;
