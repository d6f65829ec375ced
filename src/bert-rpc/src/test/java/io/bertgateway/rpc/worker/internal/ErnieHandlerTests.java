package io.bertgateway.rpc.worker.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class ErnieHandlerTests {

	private static final String FILE = """
			% Café
			[{module, shop}, {type, native}, {codepaths, ["/srv/shop/ebin"]}].
			[{count, 4}, {count, 9}, {type, external}, {extra, #{any => <<"thing">>}}, flag,
			 {module, 'Shop'}, {command, "ruby " "café.rb"}].
			""";

	@TempDir
	Path folder;

	static Stream<byte[]> spellings() {
		return Stream.of(FILE.getBytes(StandardCharsets.UTF_8), FILE.getBytes(StandardCharsets.ISO_8859_1),
				("\uFEFF" + FILE.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8));
	}

	@ParameterizedTest
	@MethodSource("spellings")
	void readsTheFileHoweverItWasSaved(byte[] content) throws IOException {
		assertThat(ErnieHandler.readAll(Files.write(this.folder.resolve("ernie.cfg"), content)))
			.containsExactly(new ErnieHandler("shop", null, 0), new ErnieHandler("Shop", "ruby café.rb", 4));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					{module, a}.                                                  | expected a list such as
					[{type, native}].                                             | it needs {module, ...} with an atom
					[{module, a}, {type, other}].                                 | expected native or external as the type, found other
					[{module, a}, {type, external}, {count, 1}].                  | it needs {command, ...} with a string
					[{module, a}, {type, external}, {command, "x"}, {count, 0}].  | expected a positive integer as the count, found 0
					[{module, a}                                                  | line 1
					""")
	void aWrongEntryIsNamed(String content, String problem) throws IOException {
		Path file = Files.writeString(this.folder.resolve("ernie.cfg"), content);
		assertThatIllegalArgumentException().isThrownBy(() -> ErnieHandler.readAll(file))
			.withMessageContainingAll(file.toString(), problem);
	}

	@Test
	void aMissingFileIsNamed() {
		assertThatIllegalArgumentException().isThrownBy(() -> ErnieHandler.readAll(this.folder.resolve("none.cfg")))
			.withMessageEndingWith("none.cfg does not exist");
	}

}
