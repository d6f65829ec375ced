package io.bertgateway.cli.print;

/** The terminal's colours for the kinds of value. */
enum Color {

	ATOM("\033[36m"), NUMBER("\033[33m"), TEXT("\033[32m"), NONE("\033[0m");

	private final String code;

	Color(String code) {
		this.code = code;
	}

	String code() {
		return this.code;
	}

}
