package io.bertgateway.cli;

import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the help of all commands as one page of roff. Picocli's own writes AsciiDoc. */
final class ManPage {

	private final StringBuilder roff = new StringBuilder();

	private ManPage() {
	}

	static String of(CommandSpec root, String version) {
		ManPage page = new ManPage();
		page.request(".TH BERT 1 \"\" \"bert " + version + "\"");
		page.request(".SH NAME\nbert \\- " + escape(root.usageMessage().description()[0]));
		page.request(".SH SYNOPSIS");
		page.text(root.usageMessage().customSynopsis());
		page.request(".SH COMMANDS");
		root.subcommands().values().forEach((command) -> page.command(command.getCommandSpec()));
		page.request(".SH ENVIRONMENT");
		page.item("BERT_TOKEN", "The token to log in with.");
		page.item("BERT_JAVA_OPTS", "Options for Java, such as -Xmx8g.");
		page.item("NO_COLOR", "If set, turns colour off.");
		page.request(".SH EXIT STATUS");
		root.usageMessage().exitCodeList().forEach(page::item);
		return page.roff.toString();
	}

	private void command(CommandSpec command) {
		request(".SS " + escape(command.commandLine().getHelp().synopsis(0).strip().replaceAll("\\s+", " ")));
		text(command.usageMessage().description());
		for (ArgSpec argument : command.args()) {
			if (!(argument instanceof OptionSpec option)) {
				item(argument.paramLabel(), argument.description());
			}
			else if (!option.usageHelp() && !option.versionHelp()) {
				item(String.join(", ", option.names()) + ((option.arity().max() > 0) ? " " + option.paramLabel() : ""),
						option.description());
			}
		}
		request(".PP\n.nf");
		text(command.usageMessage().footer());
		request(".fi");
	}

	private void item(String name, String... description) {
		request(".TP\n\\fB" + escape(name) + "\\fR");
		text(description);
	}

	private void text(String... lines) {
		for (String line : lines) {
			request("\\&" + escape(line));
		}
	}

	private void request(String line) {
		this.roff.append(line).append('\n');
	}

	private static String escape(String text) {
		return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq").replace("\"", "\\(dq");
	}

}
