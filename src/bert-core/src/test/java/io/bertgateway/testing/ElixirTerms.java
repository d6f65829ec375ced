package io.bertgateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Text that the newest Elixir reads and prints. Each method starts one VM. */
public final class ElixirTerms {

	private ElixirTerms() {
	}

	/** Returns the term of each text, or no bytes where Elixir refused. */
	public static List<byte[]> evaluate(List<String> texts) {
		return run("evaluate", texts.stream().map((text) -> text.getBytes(StandardCharsets.UTF_8)).toList());
	}

	/** Returns what iex shows for each message. */
	public static List<String> inspect(List<byte[]> messages) {
		return run("inspect", messages).stream().map((text) -> new String(text, StandardCharsets.UTF_8)).toList();
	}

	private static List<byte[]> run(String command, List<byte[]> input) {
		try {
			Path file = Files.write(Files.createTempFile("terms", ".berp"), ErlangTerms.frame(input));
			try {
				Peer.NEWEST_ELIXIR.run(Docs.root().resolve("src/bert-core/src/test/peers/text.exs"), command, file);
				return ErlangTerms.unframe(Files.readAllBytes(file));
			}
			finally {
				Files.delete(file);
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
