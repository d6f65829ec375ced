/**
 * The annotations that expose beans over BERT-RPC and declare its clients.
 */
@NullMarked
package io.bertgateway.spring.annotation;

import org.jspecify.annotations.NullMarked;
