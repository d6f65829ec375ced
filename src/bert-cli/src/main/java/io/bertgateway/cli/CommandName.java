package io.bertgateway.cli;

import java.util.List;

/** The names of the commands, known without loading any of them. */
final class CommandName {

	static final String PRINT = "print";

	static final List<String> ALL = List.of(PRINT, "encode", "query", "describe", "analyze", "validate", "convert",
			"call", "cast", "subscribe", "modules", "stats", "reload-handlers", "bench", "completion", "man");

	private CommandName() {
	}

}
