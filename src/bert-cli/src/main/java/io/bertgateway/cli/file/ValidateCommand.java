package io.bertgateway.cli.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.Term;
import io.bertgateway.core.schema.SchemaViolation;
import io.bertgateway.core.schema.TermSchema;
import io.bertgateway.core.text.TermSyntaxException;

/** {@code bert validate}. */
@Command(name = "validate",
		description = "Check terms against a schema, which is an Erlang type, and list those that fail.",
		footer = { "  bert validate --type '[#{name := binary(), age => 0..150}]' users.bert",
				"  bert validate --schema event.hrl events.log" })
public final class ValidateCommand implements Callable<Integer> {

	private final Terminal terminal;

	@ArgGroup(multiplicity = "1")
	private Schema schema = new Schema();

	@Mixin
	private final InputOptions input = new InputOptions();

	private boolean violated;

	public ValidateCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		TermSchema parsed = this.schema.parse();
		int exitCode = this.input.forEach(this.terminal, (name, reader) -> {
			long number = 1;
			for (Term term = reader.read(); term != null; term = reader.read(), number++) {
				Optional<SchemaViolation> violation = parsed.validate(term);
				if (violation.isPresent()) {
					this.violated = true;
					this.terminal.out()
						.line(Terminal.harmless(name) + ": term " + number + " at offset " + reader.termOffset() + ": "
								+ violation.get());
				}
			}
		});
		return this.violated ? ExitCode.FAILED : exitCode;
	}

	static final class Schema {

		@Option(names = { "-s", "--schema" }, paramLabel = "FILE",
				description = "A file with a type, or with -type and -record declarations.")
		private @Nullable Path file;

		@Option(names = "--type", paramLabel = "TYPE", description = "The schema itself.")
		private String text = "";

		TermSchema parse() {
			try {
				return (this.file != null) ? TermSchema.read(this.file) : TermSchema.parse(this.text);
			}
			catch (IOException | TermSyntaxException ex) {
				throw CommandException
					.usage(Objects.toString(this.file, "The type") + ": " + CommandException.describe(ex));
			}
		}

	}

}
