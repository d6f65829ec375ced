package io.bertgateway.cli.print;

import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;

/** The options of every command that prints terms. */
public final class PrintOptions {

	private static final int MAX_INDENT = 64;

	@Option(names = { "-i", "--indent" }, paramLabel = "N", description = "Spaces for each level (default: 2).")
	private int indent = 2;

	@Option(names = { "-m", "--per-line" }, paramLabel = "N",
			description = "Most basic terms on one line (default: 6).")
	private int perLine = 6;

	@Option(names = "--append-period", description = "End each term with a full stop, as file:consult wants.")
	private boolean fullStop;

	@Option(names = { "-j", "--json" }, description = "Print a line of JSON for each term.")
	private boolean json;

	@Option(names = { "-t", "--transform-proplists" }, description = "With --json, print proplists as objects.")
	private boolean proplists;

	@Option(names = "--no-color", description = "Use no colour, even on a terminal.")
	private boolean plain;

	public boolean isJson() {
		return this.json;
	}

	public Printer printer(Terminal terminal) {
		if (this.indent < 0 || this.indent > MAX_INDENT || this.perLine < 0) {
			throw CommandException.usage("--indent is 0 to " + MAX_INDENT + ", and --per-line is 0 or more");
		}
		boolean colored = !this.plain && terminal.wantsColor();
		return this.json ? new JsonPrinter(terminal.out(), colored, this.proplists)
				: new ErlangPrinter(terminal.out(), colored, this.indent, this.perLine, this.fullStop);
	}

	/** Returns a printer for a command whose only choice is JSON. */
	public static Printer json(Terminal terminal) {
		return new JsonPrinter(terminal.out(), terminal.wantsColor(), false);
	}

}
