package io.bertgateway.cli;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;

import io.bertgateway.cli.file.AnalyzeCommand;
import io.bertgateway.cli.file.ConvertCommand;
import io.bertgateway.cli.file.DescribeCommand;
import io.bertgateway.cli.file.EncodeCommand;
import io.bertgateway.cli.file.PrintCommand;
import io.bertgateway.cli.file.QueryCommand;
import io.bertgateway.cli.file.ValidateCommand;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.remote.AdminCommand;
import io.bertgateway.cli.remote.BenchCommand;
import io.bertgateway.cli.remote.ModulesCommand;
import io.bertgateway.cli.remote.RequestCommand;
import io.bertgateway.core.Dialect;

/**
 * Builds picocli's model of the commands, of only one where that is enough, and runs it.
 */
final class Commands {

	private Commands() {
	}

	static int execute(Terminal terminal, String name, List<String> arguments) throws Exception {
		CommandLine line = subcommand(terminal, name);
		line.setCommandName("bert " + name);
		ParseResult parsed;
		try {
			parsed = line.parseArgs(arguments.toArray(String[]::new));
		}
		catch (ParameterException ex) {
			throw CommandException.usage(
					String.valueOf(ex.getMessage()).replaceFirst("^Error: ", "") + "; " + advice(ex, name, arguments));
		}
		if (parsed.isUsageHelpRequested()) {
			return usage(terminal, line);
		}
		if (parsed.isVersionHelpRequested()) {
			terminal.out().line("bert " + version());
			return ExitCode.OK;
		}
		if (line.getCommand() instanceof Callable<?> command) {
			return (Integer) command.call();
		}
		line.<Runnable>getCommand().run();
		return ExitCode.OK;
	}

	private static String advice(ParameterException failure, String name, List<String> arguments) {
		Set<String> options = failure.getCommandLine().getCommandSpec().optionsMap().keySet();
		// Picocli may first miss what the mistyped option was to give.
		return arguments.stream()
			.filter((argument) -> argument.matches("--?[a-zA-Z].{2,}")
					&& !options.contains(argument.replaceFirst("=.*", "")))
			.flatMap((argument) -> Spelling.suggest(argument, options).stream())
			.findFirst()
			.orElse("see bert " + name + " --help");
	}

	static int help(Terminal terminal, @Nullable String name) throws Exception {
		if (name == null) {
			return usage(terminal, all(terminal));
		}
		return execute(terminal, name, List.of("--help"));
	}

	static String version() {
		return Objects.requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "(not packaged)");
	}

	private static int usage(Terminal terminal, CommandLine line) {
		terminal.out().text(line.getUsageMessage(terminal.wantsColor() ? Ansi.ON : Ansi.OFF));
		return ExitCode.OK;
	}

	private static CommandLine all(Terminal terminal) {
		CommandSpec root = withHelp(CommandSpec.create().name("bert"));
		root.usageMessage()
			.customSynopsis("bert [COMMAND] [OPTION]... [ARGUMENT]...")
			.description("Read, query, convert and call in BERT, Erlang's term format.")
			.commandListHeading("%nCommands (see bert COMMAND --help):%n")
			.exitCodeListHeading("%nExit status:%n")
			.exitCodeList(new TreeMap<>(Map.of("0", "Success.", "1",
					"A file is damaged or invalid, or the server answered with an error.", "2",
					"The command line is wrong.", "3", "The server could not be reached or did not answer in time.")))
			.footer("  bert users.bert", "  bert query '.[].name' users.bert",
					"  bert call tcp://localhost:9484 CalcPublic sum 1 2");
		CommandLine line = new CommandLine(root);
		CommandName.ALL.forEach((name) -> line.addSubcommand(name, subcommand(terminal, name)));
		return line;
	}

	private static CommandLine subcommand(Terminal terminal, String name) {
		// Picocli would otherwise load java.sql and java.time for converters that go
		// unused.
		System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
		CommandLine line = new CommandLine(create(terminal, name));
		withHelp(line.getCommandSpec()).usageMessage().abbreviateSynopsis(true).sortOptions(false);
		return line.setExpandAtFiles(false)
			.setCaseInsensitiveEnumValuesAllowed(true)
			.setOverwrittenOptionsAllowed(true)
			.registerConverter(Dialect.class, Commands::dialect)
			.registerConverter(Duration.class, Commands::duration);
	}

	private static CommandSpec withHelp(CommandSpec command) {
		command.usageMessage().footerHeading("%nExamples:%n").width(100).longOptionsMaxWidth(28);
		return command
			.addOption(OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build())
			.addOption(
					OptionSpec.builder("-V", "--version").versionHelp(true).description("Show the version.").build());
	}

	private static Object create(Terminal terminal, String name) {
		return switch (name) {
			case CommandName.PRINT -> new PrintCommand(terminal, List.of());
			case "encode" -> new EncodeCommand(terminal);
			case "query" -> new QueryCommand(terminal);
			case "describe" -> new DescribeCommand(terminal);
			case "analyze" -> new AnalyzeCommand(terminal);
			case "validate" -> new ValidateCommand(terminal);
			case "convert" -> new ConvertCommand(terminal);
			case "call" -> new RequestCommand.Call(terminal);
			case "cast" -> new RequestCommand.Cast(terminal);
			case "subscribe" -> new RequestCommand.Subscribe(terminal);
			case "modules" -> new ModulesCommand(terminal);
			case "stats" -> new AdminCommand.Stats(terminal);
			case "reload-handlers" -> new AdminCommand.ReloadHandlers(terminal);
			case "bench" -> new BenchCommand(terminal);
			case "completion" -> generator("Print a completion script for bash and zsh.", "  source <(bert completion)",
					() -> terminal.out().text(AutoComplete.bash("bert", all(terminal))));
			case "man" -> generator("Print the manual page.", "  bert man | man -l -",
					() -> terminal.out().text(ManPage.of(all(terminal).getCommandSpec(), version())));
			default -> throw CommandException.usage("There is no command " + name + "; "
					+ Spelling.suggest(name, CommandName.ALL).orElse("see bert --help"));
		};
	}

	private static CommandSpec generator(String description, String example, Runnable action) {
		CommandSpec command = CommandSpec.wrapWithoutInspection(action);
		command.usageMessage().description(description).footer(example);
		return command;
	}

	private static Dialect dialect(String name) {
		return Dialect.named(name)
			.orElseThrow(() -> new TypeConversionException("expected one of " + Dialect.builtIn()));
	}

	private static Duration duration(String text) {
		Matcher matcher = Pattern.compile("(\\d{1,6})(ms|s|m|h|)").matcher(text);
		if (!matcher.matches()) {
			throw new TypeConversionException("expected a time such as 500ms, 10s or 2m");
		}
		return Duration.of(Long.parseLong(matcher.group(1)), switch (matcher.group(2)) {
			case "ms" -> ChronoUnit.MILLIS;
			case "m" -> ChronoUnit.MINUTES;
			case "h" -> ChronoUnit.HOURS;
			default -> ChronoUnit.SECONDS;
		});
	}

}
