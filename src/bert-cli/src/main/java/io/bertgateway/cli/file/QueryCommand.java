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
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;
import io.bertgateway.core.text.TermSyntaxException;

/** {@code bert query}. */
@Command(name = "query", description = { "Pick values out of terms with a path, as jq does.",
		"Steps: .key, .\"any key\", .[0], .[-1], .[1:3], .[] (every element), .. (descent), keys, length and select(PATH == VALUE), joined by |." },
		footer = { "  bert query '.[].name' users.bert", "  bert query '.[] | select(.age >= 18) | .name' users.bert",
				"  bert query --json '..id' events.log" })
public final class QueryCommand implements Callable<Integer> {

	private final Terminal terminal;

	@Parameters(index = "0", paramLabel = "PATH", description = "What to pick from each term.")
	private String path = ".";

	@Mixin
	private final InputOptions input = new InputOptions();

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
		Printer printer = this.layout.printer(this.terminal);
		return this.input.forEach(this.terminal, (name, reader) -> InputOptions.visitAll(reader, (cursor) -> {
			for (Term value : parsed.select(cursor.term())) {
				if (this.raw && value instanceof BinaryTerm binary) {
					this.terminal.out().write(binary.toByteArray());
					this.terminal.out().write('\n');
				}
				else {
					printer.print(value);
				}
			}
		}));
	}

	private TermPath parsePath() {
		try {
			return TermPath.parse(this.path);
		}
		catch (TermSyntaxException ex) {
			throw CommandException.usage("The path: " + ex.getMessage());
		}
	}

}
