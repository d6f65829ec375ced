package io.bertgateway.cli.remote;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;

/** The commands that call Ernie's {@code __admin__} module, which answers in text. */
public abstract class AdminCommand implements Runnable {

	private final Terminal terminal;

	private final String function;

	@Mixin
	private final ServerOptions server = new ServerOptions();

	AdminCommand(Terminal terminal, String function) {
		this.terminal = terminal;
		this.function = function;
	}

	@Override
	public final void run() {
		this.server.talk(this.terminal, (client) -> {
			Term reply = client.blocking().call("__admin__", this.function);
			String text = (reply instanceof BinaryTerm binary && binary.isText()) ? binary.text() : reply.toString();
			text.lines().map(Terminal::harmless).forEach(this.terminal.out()::line);
		});
	}

	/** {@code bert stats}. */
	@Command(name = "stats",
			description = "Print the counts of connections, idle workers and queued requests of a gateway or of Ernie.",
			footer = "  bert stats tcp://localhost:9484")
	public static final class Stats extends AdminCommand {

		public Stats(Terminal terminal) {
			super(terminal, "stats");
		}

	}

	/** {@code bert reload-handlers}. */
	@Command(name = "reload-handlers", description = "Have a gateway or Ernie restart its worker processes.",
			footer = "  bert reload-handlers tcp://localhost:9484")
	public static final class ReloadHandlers extends AdminCommand {

		public ReloadHandlers(Terminal terminal) {
			super(terminal, "reload_handlers");
		}

	}

}
