package io.bertgateway.cli.print;

import java.util.Map;
import java.util.Stack;

import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.Dialect;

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

	@Option(names = "--exact-json",
			description = "Print JSON as bert encode read it: with null, with integers of any size as numbers, and with every list as an array.")
	private boolean exact;

	@Option(names = "--color", paramLabel = "WHEN", arity = "0..1", preprocessor = AlwaysIfBare.class,
			description = "Use colour even in a pipe, as for less -R. WHEN is always, auto or never.")
	private When color = When.AUTO;

	@Option(names = "--no-color", description = "Use no colour, even on a terminal.")
	private boolean plain;

	public boolean isJson() {
		return this.json || this.exact;
	}

	public Printer printer(Terminal terminal, Syntax syntax) {
		if (this.indent < 0 || this.indent > MAX_INDENT || this.perLine < 0) {
			throw CommandException.usage("--indent is 0 to " + MAX_INDENT + ", and --per-line is 0 or more");
		}
		if (this.exact && this.proplists) {
			throw CommandException.usage("Give --exact-json or --transform-proplists, not both");
		}
		boolean colored = !this.plain
				&& (this.color == When.ALWAYS || (this.color == When.AUTO && terminal.wantsColor()));
		if (isJson()) {
			Printer printer = new JsonPrinter(terminal.out(), colored, this.proplists, this.exact);
			// A copy of Erlang's dialect equals no other, so complex types are rewritten.
			Dialect any = this.exact ? Dialect.ERLANG.toBuilder().build() : null;
			return (any != null) ? (term) -> printer.print(Dialect.ERLANG.convert(term, any)) : printer;
		}
		if (syntax.isElixir() && this.fullStop) {
			throw CommandException.usage("Elixir has no full stop: give --elixir or --append-period, not both");
		}
		return syntax.isElixir() ? new ElixirPrinter(terminal.out(), colored, this.indent)
				: new ErlangPrinter(terminal.out(), colored, this.indent, this.perLine, this.fullStop);
	}

	/** Returns a printer for a command whose only choice is JSON. */
	public static Printer json(Terminal terminal) {
		return new JsonPrinter(terminal.out(), terminal.wantsColor(), false, false);
	}

	enum When {

		ALWAYS, AUTO, NEVER

	}

	/**
	 * Only {@code --color=WHEN} gives a value, so that a file's name may follow the
	 * option.
	 */
	static final class AlwaysIfBare implements IParameterPreprocessor {

		@Override
		@SuppressWarnings("JdkObsolete")
		public boolean preprocess(Stack<String> arguments, CommandSpec command, ArgSpec option,
				Map<String, Object> info) {
			if (" ".equals(info.get("separator"))) {
				arguments.push("always");
			}
			return false;
		}

	}

}
