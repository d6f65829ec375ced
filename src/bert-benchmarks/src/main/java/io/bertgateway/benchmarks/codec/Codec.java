package io.bertgateway.benchmarks.codec;

/** A library that reads bytes into its own objects, and writes those as a new array. */
interface Codec {

	Object decode(byte[] bytes) throws Throwable;

	byte[] encode(Object value) throws Throwable;

}
