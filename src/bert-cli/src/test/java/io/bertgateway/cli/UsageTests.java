package io.bertgateway.cli;

import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class UsageTests {

	@Test
	void everyCommandHasHelpWithExamplesAndIsInTheManualAndTheCompletion() {
		String overview = Run.bert("--help").text();
		String manual = Run.bert("man").text().replace("\\-", "-");
		String completion = Run.bert("completion").text();
		for (String name : CommandName.ALL) {
			assertThat(Run.bert("help", name).text()).contains("Usage: bert " + name, "Examples:");
			assertThat(overview).contains("  " + name + " ");
			assertThat(manual).contains(".SS bert " + name);
			assertThat(completion).contains(name);
		}
		assertThat(Run.in(Map.of("TERM", "dumb"), "012", new byte[0]).text()).isEqualTo(overview);
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', textBlock = """
			--nonsense                       ; Unknown option
			-i 65                            ; --indent is 0 to 64
			help nonsense                    ; There is no command
			query                            ; PATH
			query .[                         ; The path: Expected
			validate                         ; Missing required argument
			validate --type [                ; The type: Expected a type
			encode --dialect klingon         ; expected one of
			encode --compress 10             ; 1 to 9
			convert --split -o x             ; leave out --output
			convert -d no/such/folder        ; No such folder
			call ftp://localhost:1 m f       ; ftp
			call localhost:1 m f Name        ; Argument 1: Expected a term
			call --timeout soon localhost:1 m f ; expected a time
			bench -c 0 localhost:1 m f       ; more than 0
			""")
	void aWrongCommandLineExitsWith2(String line, String message) {
		assertThat(Run.bert((Object[]) line.split(" ", -1)).failure(2)).contains(message);
	}

	@Test
	void aMistypedCommandIsNamed() {
		assertThat(Run.bert("prnt").failure(1)).contains("prnt: No such file or command; did you mean print?");
		assertThat(Run.bert("help", "qeury").failure(2)).contains("did you mean query?");
		assertThat(Run.bert("--jsno").failure(2)).contains("did you mean --json?");
		assertThat(Run.bert("validate", "--shema", "a.hrl").failure(2)).contains("did you mean --schema?");
	}

}
