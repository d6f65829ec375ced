package io.bertgateway.cli.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** {@code bert convert}. */
@Command(name = "convert",
		description = "Rewrite terms in another format or dialect, or split bertconf tables into .bert2 files.",
		footer = { "  bert convert -o events.bert2 events.log", "  bert convert --dialect bert --to base64 users.bert",
				"  bert convert --split --output-dir tables config.bert" })
public final class ConvertCommand implements Callable<Integer> {

	private final Terminal terminal;

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final OutputOptions output = new OutputOptions();

	@Option(names = "--from-dialect", paramLabel = "NAME",
			description = "Dialect of the input. By default both nil and {bert,nil} are null, and both true and {bert,true} are true.")
	private @Nullable Dialect source;

	@Option(names = "--split", description = "Write each table of [{Table, [Item, ...]}, ...] to TABLE.bert2.")
	private boolean split;

	@Option(names = { "-d", "--output-dir" }, paramLabel = "DIR",
			description = "Split into this folder, not the current one.")
	private @Nullable Path folder;

	public ConvertCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		if (this.split || this.folder != null) {
			return split(Objects.requireNonNullElse(this.folder, Path.of(".")));
		}
		return this.output.write(this.terminal, (sink) -> this.input.forEach(this.terminal,
				(name, reader) -> InputOptions.visitAll(reader, (cursor) -> sink.accept(translate(cursor.term())))));
	}

	private int split(Path target) {
		if (this.output.namesTarget()) {
			throw CommandException.usage("A split names its own files: leave out --output and --to");
		}
		if (!Files.isDirectory(target)) {
			throw CommandException.usage(target + ": No such folder");
		}
		BertWriter writer = this.output.writer();
		Set<Path> written = new HashSet<>();
		return this.input.forEach(this.terminal, (name, reader) -> {
			Tables tables = new Tables(target, written);
			InputOptions.visitAll(reader, (cursor) -> tables.add(cursor.term(), this::translate));
			tables.write(writer);
		});
	}

	private Term translate(Term term) {
		if (this.source == null && !this.output.namesDialect()) {
			return term;
		}
		// A copy of Erlang's dialect equals no other, so complex types are always
		// rewritten.
		Dialect from = (this.source != null) ? this.source : Dialect.ERLANG.toBuilder().build();
		return this.output.dialect().convert(term, from);
	}

}
