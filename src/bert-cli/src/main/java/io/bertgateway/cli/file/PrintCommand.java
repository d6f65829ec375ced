package io.bertgateway.cli.file;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.PrintOptions;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.TermCursor;

/** {@code bert print}, with the flags of ppbert. */
@Command(name = "print", description = "Print terms as Erlang text, Elixir text or JSON. This is the default command.",
		footer = { "  bert users.bert", "  bert print --json --transform-proplists events.log",
				"  echo g2gCZAACb2thAQ== | bert" })
public final class PrintCommand implements Callable<Integer> {

	private final Terminal terminal;

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	@Mixin
	private final PrintOptions layout = new PrintOptions();

	@Option(names = { "-1", "--bert1" }, description = "The same as --from plain.")
	private boolean plain;

	@Option(names = { "-2", "--bert2" }, description = "The same as --from bert2.")
	private boolean bert2;

	@Option(names = { "-d", "--disk-log" }, description = "The same as --from disk-log.")
	private boolean diskLog;

	@Option(names = { "-p", "--parse" }, description = "Only check the input, and print nothing.")
	private boolean parseOnly;

	@Option(names = { "-b", "--as-bert" }, description = "Write the terms in binary, back to back.")
	private boolean binary;

	@Option(names = { "-v", "--verbose" }, description = "Report each file's format and time on standard error.")
	private boolean verbose;

	public PrintCommand(Terminal terminal, List<String> files) {
		this.terminal = terminal;
		this.input.files.addAll(files);
	}

	@Override
	public Integer call() {
		if (this.plain || this.bert2 || this.diskLog) {
			this.input.format = this.plain ? Format.PLAIN : this.bert2 ? Format.BERT2 : Format.DISK_LOG;
		}
		Consumer<TermCursor> visitor = visitor();
		return this.input.forEach(this.terminal, (name, reader) -> {
			long start = System.nanoTime();
			InputOptions.visitAll(reader, visitor);
			if (this.verbose) {
				this.terminal.message(name + ": read as " + Format.valueOf(reader.format().name()) + " in "
						+ Duration.ofNanos(System.nanoTime() - start).toMillis() + " ms");
			}
		});
	}

	private Consumer<TermCursor> visitor() {
		if (this.parseOnly) {
			// The reader itself goes through every token that its visitor leaves.
			return (cursor) -> {
			};
		}
		if (this.binary && !this.layout.isJson()) {
			BertWriter writer = Codec.exactWriter();
			return (cursor) -> this.terminal.out().write(writer.write(cursor.term()));
		}
		return this.layout.printer(this.terminal, this.syntax)::print;
	}

}
