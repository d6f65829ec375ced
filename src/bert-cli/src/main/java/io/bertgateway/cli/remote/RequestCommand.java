package io.bertgateway.cli.remote;

import java.util.function.Consumer;
import java.util.stream.Stream;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.PrintOptions;
import io.bertgateway.cli.print.Printer;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.client.BlockingBertClient;

/** The commands that send one request of the user's: call, cast and subscribe. */
public abstract class RequestCommand implements Runnable {

	final Terminal terminal;

	@Mixin
	private final RequestOptions server = new RequestOptions();

	RequestCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public final void run() {
		BertRequest request = this.server.request();
		this.server.talk(this.terminal, (client) -> send(client.blocking(), request));
	}

	abstract void send(BlockingBertClient client, BertRequest request);

	/** For JSON, a dict is first made a map and {@code {bert,true}} a boolean. */
	final Consumer<Term> printer(PrintOptions layout) {
		Printer printer = layout.printer(this.terminal, this.server.syntax);
		return (term) -> {
			printer.print(layout.isJson() ? Dialect.ERLANG.convert(term, this.server.dialect()) : term);
			this.terminal.out().flush();
		};
	}

	/** {@code bert call}. */
	@Command(name = "call", description = "Call a function and print its result.",
			footer = { "  bert call tcp://localhost:9484 CalcPublic sum 1 2",
					"  bert call --json ws://localhost:8080/bert/ws Demo person '<<\"Ada\">>' 36" })
	public static final class Call extends RequestCommand {

		@Mixin
		private final PrintOptions layout = new PrintOptions();

		public Call(Terminal terminal) {
			super(terminal);
		}

		@Override
		void send(BlockingBertClient client, BertRequest request) {
			printer(this.layout).accept(client.call(request));
		}

	}

	/** {@code bert cast}. */
	@Command(name = "cast", description = "Start a function and do not wait for its result.",
			footer = "  bert cast tcp://localhost:9484 Demo sleep 5000")
	public static final class Cast extends RequestCommand {

		public Cast(Terminal terminal) {
			super(terminal);
		}

		@Override
		void send(BlockingBertClient client, BertRequest request) {
			client.cast(request);
		}

	}

	/** {@code bert subscribe}. */
	@Command(name = "subscribe", description = "Print the items of a stream as they come.",
			footer = "  bert subscribe --limit 3 tcp://localhost:9484 Demo count 100")
	public static final class Subscribe extends RequestCommand {

		@Mixin
		private final PrintOptions layout = new PrintOptions();

		@Option(names = { "-n", "--limit" }, paramLabel = "N", description = "Stop after so many items.")
		private long limit = Long.MAX_VALUE;

		public Subscribe(Terminal terminal) {
			super(terminal);
		}

		@Override
		void send(BlockingBertClient client, BertRequest request) {
			if (this.limit < 1) {
				throw CommandException.usage("--limit is 1 or more");
			}
			Consumer<Term> printer = printer(this.layout);
			try (Stream<Term> items = client.subscribe(request)) {
				items.limit(this.limit).forEachOrdered(printer);
			}
		}

	}

}
