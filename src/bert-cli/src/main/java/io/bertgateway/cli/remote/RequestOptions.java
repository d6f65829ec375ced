package io.bertgateway.cli.remote;

import java.util.ArrayList;
import java.util.List;

import picocli.CommandLine.Parameters;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.rpc.client.BertRequest;

/** A server, the function that a command calls there, and its arguments. */
final class RequestOptions extends ServerOptions {

	@Parameters(index = "1", paramLabel = "MODULE", description = "The module's name, without quotes.")
	private String module = "";

	@Parameters(index = "2", paramLabel = "FUNCTION", description = "The function's name.")
	private String function = "";

	@Parameters(index = "3..*", paramLabel = "ARGUMENT",
			description = "An argument in Erlang syntax, such as 42, ok, '[1, 2]' or '<<\"text\">>'.")
	private List<String> arguments = new ArrayList<>();

	BertRequest request() {
		List<Term> terms = new ArrayList<>();
		for (String argument : this.arguments) {
			try {
				terms.add(this.syntax.parse(argument));
			}
			catch (TermSyntaxException ex) {
				throw CommandException.usage("Argument " + (terms.size() + 1) + ": " + ex.getMessage()
						+ "; text is written " + (this.syntax.isElixir() ? "'\"like this\"'" : "'<<\"like this\">>'"));
			}
			catch (CommandException ex) {
				// A capitalised word is as likely to be text as an alias.
				throw CommandException.usage("Argument " + (terms.size() + 1) + ": " + ex.getMessage()
						+ (argument.matches("\\w+") ? "; text is written '<<\"like this\">>'" : ""));
			}
		}
		return BertRequest.of(this.module, this.function, terms.toArray(Term[]::new));
	}

}
