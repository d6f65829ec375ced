package io.bertgateway.cli.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.schema.TermSchema;
import io.bertgateway.core.text.TermSyntaxException;

/** {@code bert validate}. */
@Command(name = "validate",
		description = "Check terms against a schema, which is an Erlang type, and list those that fail.",
		footer = { "  bert validate --type '[#{name := binary(), age => 0..150}]' users.bert",
				"  bert validate --schema event.hrl events.log",
				"  bert validate --schema user.hrl --type '[#user{}]' users.bert" })
public final class ValidateCommand implements Callable<Integer> {

	private static final int EXCERPT_LENGTH = 120;

	private final Terminal terminal;

	@Option(names = { "-s", "--schema" }, paramLabel = "FILE",
			description = "A file with a type, or an Erlang header with -type and -record declarations.")
	private @Nullable Path file;

	@Option(names = "--type", paramLabel = "TYPE",
			description = "The schema itself. It may use what --schema declares.")
	private @Nullable String type;

	@Option(names = { "-I", "--include" }, paramLabel = "DIR",
			description = "Look here too for the files that a header includes.")
	private List<Path> folders = new ArrayList<>();

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	private boolean violated;

	public ValidateCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		TermSchema schema = schema();
		schema.warnings().forEach((warning) -> this.terminal.message("warning: " + warning));
		int exitCode = this.input.forEachTerm(this.terminal, this.syntax,
				(term, place) -> schema.validate(term).ifPresent((violation) -> {
					this.violated = true;
					this.terminal.out()
						.line(Terminal.harmless(place.get()) + ": expected " + violation.expected()
								+ (violation.path().equals(".") ? "" : " at " + violation.path()) + ", found "
								+ this.syntax.show(violation.found(), EXCERPT_LENGTH));
				}));
		return this.violated ? ExitCode.FAILED : exitCode;
	}

	private TermSchema schema() {
		if (this.file == null && this.type == null) {
			throw CommandException
				.usage("Missing required argument: give --schema, --type or both; see bert validate --help");
		}
		String text = Objects.requireNonNullElse(this.type, "");
		try {
			return (this.file != null) ? TermSchema.read(this.file, text, searchPath()) : TermSchema.parse(text);
		}
		catch (IOException | TermSyntaxException ex) {
			boolean elixir = ex instanceof TermSyntaxException
					&& text.matches("(?s)(.*[\\s,\\[{|])?(%[\\w.]*\\{|:\\w).*");
			String origin = (this.file == null) ? "The type" : this.file + ((this.type != null) ? " or the type" : "");
			throw CommandException.usage(origin + ": " + CommandException.describe(ex)
					+ (elixir ? "; this looks like Elixir, but a schema is an Erlang type, even with --elixir" : ""));
		}
	}

	/** Applications are where Erlang looks for them: in ERL_LIBS, and beside erl. */
	private List<Path> searchPath() throws IOException {
		List<Path> all = new ArrayList<>(this.folders);
		all.addAll(folders("ERL_LIBS"));
		for (Path folder : folders("PATH")) {
			if (Files.isExecutable(folder.resolve("erl"))) {
				all.add(folder.resolve("erl").toRealPath().resolveSibling("../lib").normalize());
				break;
			}
		}
		return all;
	}

	private List<Path> folders(String variable) {
		String value = this.terminal.variable(variable);
		return (value != null) ? Stream.of(value.split(File.pathSeparator, -1)).map(Path::of).toList() : List.of();
	}

}
