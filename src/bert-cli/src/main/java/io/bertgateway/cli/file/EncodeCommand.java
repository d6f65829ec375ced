package io.bertgateway.cli.file;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.TextDecoder;

/** {@code bert encode}. */
@Command(name = "encode", description = "Turn Erlang text, Elixir text or JSON into terms in binary.",
		footer = { "  bert encode -o app.bert app.config",
				"  echo '{call, calc, sum, [1, 2]}' | bert encode --to base64",
				"  bert encode --dialect bert --atom-keys -o users.bert users.json" })
public final class EncodeCommand implements Callable<Integer> {

	private static final Pattern ACCENTED_WORD = Pattern.compile("[\\xA1-\\xFF]{4,20}");

	private final Terminal terminal;

	@Parameters(paramLabel = "FILE", description = Inputs.FILES)
	private List<String> files = new ArrayList<>();

	@Mixin
	private final OutputOptions output = new OutputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	@Option(names = { "-j", "--json", "--exact-json" },
			description = "Read JSON. This is the default for .json, .jsonl and .ndjson files.")
	private boolean json;

	@Option(names = "--atom-keys", description = "Make atoms of the keys of JSON objects, not binaries.")
	private boolean atomKeys;

	@Option(names = "--encoding", paramLabel = "NAME",
			description = "Encoding of the input, such as Shift_JIS. By default the content tells.")
	private @Nullable Charset encoding;

	public EncodeCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		return this.output.write(this.terminal,
				(sink) -> new Inputs(this.terminal, this.files).forEachStream((name, in) -> {
					byte[] bytes = Wrappers.unpack(in).readAllBytes();
					if (bytes.length > 0 && bytes[0] == (byte) 131 && this.encoding == null) {
						throw CommandException.failed("This is a term in binary already; use bert convert");
					}
					parse(name, (this.encoding != null) ? TextDecoder.decode(bytes, this.encoding) : guess(name, bytes))
						.forEach(sink);
				}));
	}

	/**
	 * Another alphabet's code page, read as Latin-1, gives whole words of accented
	 * letters.
	 */
	private String guess(String name, byte[] bytes) {
		String text = TextDecoder.decode(bytes);
		Matcher word = ACCENTED_WORD.matcher(text);
		if (word.find() && new String(bytes, StandardCharsets.ISO_8859_1).contains(word.group())) {
			this.terminal
				.message(name + ": read as Latin-1; if " + word.group() + " is not what it says, give --encoding");
		}
		return text;
	}

	private List<Term> parse(String name, String text) {
		List<Term> terms = (this.json || TextTerms.isJson(name, text))
				? JsonTerms.parse(text, this.output.dialect(), this.atomKeys) : literals(text);
		if (terms.isEmpty()) {
			this.terminal.message(name + ": holds no term");
		}
		return terms;
	}

	private List<Term> literals(String text) {
		try {
			return this.syntax.parseAll(text);
		}
		catch (TermSyntaxException ex) {
			Surroundings.refuse(text, ex);
			throw ex;
		}
	}

}
