package io.bertgateway.cli.print;

/** The kinds of container. */
enum Shape {

	TUPLE, LIST, MAP, RECORD

}
