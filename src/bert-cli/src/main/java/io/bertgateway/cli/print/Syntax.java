package io.bertgateway.cli.print;

import java.util.List;
import java.util.function.Function;

import picocli.CommandLine.Option;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.ElixirLiterals;
import io.bertgateway.core.text.internal.ElixirSigns;
import io.bertgateway.core.text.internal.Literals;

/** The language in which a command reads and shows terms: Erlang, or else Elixir. */
public final class Syntax {

	public static final String ELIXIR_ADVICE = "this looks like Elixir, which needs --elixir";

	@Option(names = "--elixir", description = "Read and print terms in Elixir's syntax, not Erlang's.")
	private boolean elixir;

	public boolean isElixir() {
		return this.elixir;
	}

	public Term parse(String text) {
		return read(text, Literals::only, ElixirLiterals::only);
	}

	public List<Term> parseAll(String text) {
		return read(text, Literals::all, ElixirLiterals::all);
	}

	private <T> T read(String text, Function<Literals, T> asErlang, Function<ElixirLiterals, T> asElixir) {
		if (this.elixir) {
			return asElixir.apply(ElixirLiterals.of(text, TermSyntaxException::new, Codec.UNLIMITED.maxDepth()));
		}
		try {
			return asErlang
				.apply(new Literals(ElixirSigns.erlangSource(text, TermSyntaxException::new), Codec.UNLIMITED));
		}
		catch (TermSyntaxException ex) {
			if (!ElixirSigns.explain(text, ex.line(), ex.column())) {
				throw ex;
			}
			throw CommandException.failed(ex.getMessage() + "; " + ELIXIR_ADVICE
					+ (ex.reason().endsWith("'%'") ? " (if it is a comment, put a space after the %)" : ""));
		}
	}

	/** Returns one line of at most so many characters. */
	public String show(Term term, int maxLength) {
		return this.elixir ? ElixirPrinter.excerpt(term, maxLength) : term.toString(maxLength);
	}

}
