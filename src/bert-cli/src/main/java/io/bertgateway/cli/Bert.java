package io.bertgateway.cli;

import java.io.File;
import java.util.List;
import java.util.stream.Stream;

import io.bertgateway.cli.file.PrintCommand;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.OutputException;
import io.bertgateway.cli.io.Terminal;

/** The {@code bert} command. */
public final class Bert {

	/** Terms are built and compared by recursion, and files may nest them deeply. */
	private static final long STACK_SIZE = 512L << 20;

	private Bert() {
	}

	public static void main(String[] arguments) {
		new Thread(null, () -> System.exit(run(Terminal.system(), arguments)), "bert", STACK_SIZE).start();
	}

	/** Runs a command line, and returns its exit code. */
	static int run(Terminal terminal, String... arguments) {
		try {
			int exitCode = execute(terminal, List.of(arguments));
			terminal.out().flush();
			return exitCode;
		}
		catch (OutputException ex) {
			if (Terminal.isClosedPipe(ex)) {
				return ExitCode.OK;
			}
			terminal.report(CommandException.describe(ex));
			return ExitCode.FAILED;
		}
	}

	private static int execute(Terminal terminal, List<String> arguments) {
		try {
			return dispatch(terminal, arguments);
		}
		catch (OutputException ex) {
			throw ex;
		}
		catch (Exception | VirtualMachineError | LinkageError ex) {
			terminal.message(CommandException.describe(ex));
			return (ex instanceof CommandException failure) ? failure.exitCode() : ExitCode.FAILED;
		}
	}

	private static int dispatch(Terminal terminal, List<String> arguments) throws Exception {
		String first = arguments.isEmpty() ? "" : arguments.get(0);
		if (first.equals("help") || (arguments.isEmpty() && terminal.isTerminal(0))) {
			return Commands.help(terminal, (arguments.size() > 1) ? arguments.get(1) : null);
		}
		if (first.equals("-h") || first.equals("--help")) {
			return Commands.help(terminal, null);
		}
		boolean named = CommandName.ALL.contains(first);
		if (!named) {
			refuseMistypedCommand(first);
		}
		String command = named ? first : CommandName.PRINT;
		List<String> rest = arguments.subList(named ? 1 : 0, arguments.size());
		boolean onlyFiles = true;
		for (String argument : rest) {
			if (argument.indexOf('\uFFFD') >= 0 && !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
				throw CommandException.usage("An argument has characters that this locale lacks; set LC_ALL=C.UTF-8");
			}
			onlyFiles &= !argument.startsWith("-") || argument.equals("-");
		}
		// Loading picocli takes longer than printing a small file does.
		if (onlyFiles && command.equals(CommandName.PRINT)) {
			return new PrintCommand(terminal, rest).call();
		}
		return Commands.execute(terminal, command, rest);
	}

	private static void refuseMistypedCommand(String word) {
		// A wrap log is named without the suffixes of its files.
		if (word.isEmpty() || !Character.isLetter(word.charAt(0)) || word.indexOf('.') >= 0 || word.indexOf('/') >= 0
				|| new File(word).exists() || new File(word + ".idx").exists()) {
			return;
		}
		Spelling.suggest(word, Stream.concat(CommandName.ALL.stream(), Stream.of("help")).toList())
			.ifPresent((question) -> {
				throw CommandException.failed(word + ": No such file or command; " + question);
			});
	}

}
