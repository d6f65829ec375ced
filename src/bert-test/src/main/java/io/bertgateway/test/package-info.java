/**
 * Drives BERT-RPC modules from an application's own tests.
 */
@NullMarked
package io.bertgateway.test;

import org.jspecify.annotations.NullMarked;
