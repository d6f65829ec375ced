package io.bertgateway.cli.file;

import java.util.concurrent.Callable;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.PrintOptions;
import io.bertgateway.cli.print.Printer;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.ElixirSigns;

/** {@code bert query}. */
@Command(name = "query", description = {
		"Pick values out of terms with a path, as jq does. The files may also be text.",
		"Steps: .key, .\"any key\", .[0], .[-1], .[1:3], .[] (every element), .. (descent), keys, length and select(PATH == VALUE), joined by |." },
		footer = { "  bert query '.[].name' users.bert", "  bert query '.[] | select(.age >= 18) | .name' users.bert",
				"  bert query --json '..id' events.log", "  bert query .kernel.logger_level sys.config" })
public final class QueryCommand implements Callable<Integer> {

	private final Terminal terminal;

	@Parameters(index = "0", paramLabel = "PATH", description = "What to pick from each term.")
	private String path = ".";

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	@Mixin
	private final PrintOptions layout = new PrintOptions();

	@Option(names = { "-r", "--raw" }, description = "Print a binary's bytes as they are, without quotes.")
	private boolean raw;

	public QueryCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		TermPath parsed = parsePath();
		Printer printer = this.layout.printer(this.terminal, this.syntax);
		return this.input.forEachTerm(this.terminal, this.syntax, (term, place) -> {
			for (Term value : parsed.select(term)) {
				if (this.raw && value instanceof BinaryTerm binary) {
					this.terminal.out().write(binary.toByteArray());
					this.terminal.out().write('\n');
				}
				else {
					printer.print(value);
				}
			}
		});
	}

	private TermPath parsePath() {
		try {
			return this.syntax.isElixir() ? TermPath.parseElixir(this.path) : TermPath.parse(this.path);
		}
		catch (TermSyntaxException ex) {
			throw CommandException.usage("The path: " + ex.getMessage()
					+ ((!this.syntax.isElixir() && ElixirSigns.explain(this.path, ex.line(), ex.column()))
							? "; " + Syntax.ELIXIR_ADVICE : ""));
		}
	}

}
