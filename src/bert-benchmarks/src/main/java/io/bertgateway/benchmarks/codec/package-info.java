/**
 * The codec beside JInterface, encon and Jackson CBOR, under JMH.
 */
@NullMarked
package io.bertgateway.benchmarks.codec;

import org.jspecify.annotations.NullMarked;
