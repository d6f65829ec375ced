package io.bertgateway.cli.remote;

import java.util.List;
import java.util.stream.Collectors;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.PrintOptions;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;

/** {@code bert modules}. */
@Command(name = "modules", description = "List the functions that a gateway lets you call.",
		footer = "  BERT_TOKEN=calc_auth_token bert modules tcp://localhost:9484")
public final class ModulesCommand implements Runnable {

	private final Terminal terminal;

	@Mixin
	private final ServerOptions server = new ServerOptions();

	@Option(names = { "-j", "--json" }, description = "Print the gateway's whole description as JSON.")
	private boolean json;

	public ModulesCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public void run() {
		this.server.talk(this.terminal, (client) -> {
			Term modules = Dialect.ERLANG.convert(client.blocking().call("Meta", "modules"), this.server.dialect());
			if (this.json) {
				PrintOptions.json(this.terminal).print(modules);
			}
			else {
				modules.asList().elements().forEach(this::list);
			}
		});
	}

	private void list(Term module) {
		line(text(module, "name"));
		for (Term function : all(module, ".functions[]")) {
			String parameters = all(function, ".parameters[]").stream()
				.map((parameter) -> text(parameter, "name") + " :: " + text(parameter, "type"))
				.collect(Collectors.joining(", "));
			boolean anyArity = all(function, "select(.arity >= 0)").isEmpty();
			boolean stream = !all(function, "select(.stream)").isEmpty();
			line("  " + text(function, "name") + "(" + (anyArity ? "..." : parameters) + ") -> "
					+ (stream ? "stream of " : "") + text(function, "result"));
		}
	}

	private void line(String text) {
		this.terminal.out().line(Terminal.harmless(text));
	}

	private static List<Term> all(Term term, String path) {
		return TermPath.parse(path).select(term);
	}

	private static String text(Term term, String key) {
		return all(term, "." + key).stream()
			.findFirst()
			.map((value) -> (value instanceof BinaryTerm binary) ? binary.text() : value.toString())
			.orElse("_");
	}

}
