package io.bertgateway.cli.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.file.TermFileReader;

/** The files of a command that reads terms, and their format. */
final class InputOptions {

	@Option(names = "--from", paramLabel = "FORMAT",
			description = "Format of the input: ${COMPLETION-CANDIDATES}. By default the content tells.")
	@Nullable Format format;

	@Parameters(index = "0+", arity = "0..*", paramLabel = "FILE", description = Inputs.FILES)
	List<String> files = new ArrayList<>();

	/** Hands over the terms of each file, and returns the exit code. */
	int forEach(Terminal terminal, Inputs.Action<TermFileReader> action) {
		return new Inputs(terminal, this.files).forEachReader(this.format, action);
	}

	/**
	 * Hands over each term of each file, be it binary or text, and returns the exit code.
	 */
	int forEachTerm(Terminal terminal, Syntax syntax, BiConsumer<Term, Supplier<String>> action) {
		return new Inputs(terminal, this.files).forEachContent(this.format, (name, reader) -> {
			long count = 0;
			for (Term term = reader.read(); term != null; term = reader.read()) {
				long number = ++count;
				action.accept(term, () -> name + ": term " + number + " at offset " + reader.termOffset());
			}
		}, (name, text) -> {
			long count = 0;
			for (Term term : TextTerms.parse(name, text, syntax)) {
				long number = ++count;
				action.accept(term, () -> name + ": term " + number);
			}
		});
	}

	/** Hands over a cursor at the start of each term. */
	static void visitAll(TermFileReader reader, Consumer<TermCursor> visitor) throws IOException {
		boolean more = true;
		while (more) {
			more = reader.visit(visitor);
		}
	}

}
