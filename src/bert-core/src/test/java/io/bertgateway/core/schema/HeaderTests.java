package io.bertgateway.core.schema;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.testing.Peer;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class HeaderTests {

	@TempDir
	Path folder;

	@Test
	void readsEveryRecordOfTheHeadersOfOtpAsItsPreprocessorDoes() throws IOException {
		Path file = this.folder.resolve("records.bert");
		Peer.NEWEST_ESCRIPT.run(Peer.script("headers.escript"), file);
		List<Term> headers = BertReader.builder()
			.limits(Limits.NONE)
			.build()
			.read(Files.readAllBytes(file))
			.asList()
			.elements();
		assertThat(headers).hasSizeGreaterThan(10);
		for (Term entry : headers) {
			Path header = Path.of(entry.asTuple().get(0).asBinary().text());
			List<Term> records = entry.asTuple().get(1).asList().elements();
			assertThat(TermSchema.read(header).validate(erl("{no_such_record, 1, 2, 3, 4, 5}"))).as("%s", header)
				.isPresent();
			// With every field set to any term, the names and their count are what is
			// checked.
			String type = records.stream().map(HeaderTests::anyRecord).collect(Collectors.joining(", ", "{", "}"));
			assertThat(TermSchema.read(header, type, List.of()).validate(Term.tuple(records))).as("%s", header)
				.isEmpty();
		}
	}

	private static String anyRecord(Term record) {
		List<Term> names = record.asTuple().elements();
		return names.stream()
			.skip(1)
			.map((field) -> field + " :: _")
			.collect(Collectors.joining(", ", "#" + names.get(0) + "{", "}"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			-record(a, {x :: 1}). -record(b, {}).                          ; {b}    ; {a, 2}
			-type id() :: 1. -record(a, {x :: id()}).                      ; {a, 1} ; {a, 2}
			-record(a, {f = fun(X, Y) -> {X, Y} end, s = "a, b." :: 1}).   ; {a, f, 1} ; {a, f, 2}
			-ifndef(H). -define(H, true). -type t() :: 1. -endif.          ; 1      ; 2
			-ifdef(H). -type t() :: 1. -else. -type t() :: 2. -endif.      ; 2      ; 1
			-define(H, 1). -undef(H). -ifdef(H). 1. -else. 2. -endif.      ; 2      ; 1
			-if(?OTP_RELEASE < 20). 1. -elif(?OTP_RELEASE >= 27). 2. -else. 3. -endif. ; 2 ; 3
			-if(not defined(H)). 1. -else. 2. -endif.                      ; 1      ; 2
			-define(MAX, (1 bsl 8) - 1). 0..?MAX                           ; 255    ; 256
			-define(OPT(T), T | undefined). ?OPT({1, 2})                   ; {1, 2} ; 1
			-module(m). -export_type([t/0]). -spec f() -> 1. f() -> 1. -type t() :: ?MODULE. ; m ; 1
			-type pair(A, B) :: {A, B}. pair(1, pair(a, b))                ; {1, {a, b}} ; {1, {b, a}}
			-record(a, {x, y}). #a{y :: 1}                                 ; {a, 2, 1} ; {a, 1, 2}
			-nominal t() :: -(2 * 3)..(7 div 2 + 7 rem 2 bor 8 band bnot 0 bxor 1 bsr 1). ; -6 ; 7
			fun((atom(), [_]) -> ok)                                       ; fun m:f/2 ; fun m:f/1
			fun((...) -> ok)                                               ; fun m:f/2 ; f
			nonempty_improper_list(1, a)                                   ; [1 | a] ; [1]
			maybe_improper_list(1, a)                                      ; [1]    ; [1 | b]
			-record #p{x = 0 :: 0..9}.                                     ; #m:p{x = 1} ; #m:p{x = 10}
			-record #p{x}.                                                 ; #m:p{x = 1} ; #m:p{y = 1}
			""")
	void readsWhatHeadersHold(String header, String member, String other) {
		TermSchema schema = TermSchema.parse(header);
		assertThat(schema.validate(erl(member))).isEmpty();
		assertThat(schema.validate(erl(other))).isPresent();
		assertThat(schema.warnings()).isEmpty();
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			-ifdef(A). 1.                   ; An -endif is missing
			-endif.                         ; has no -if
			-define(A, ?A). ?A              ; defined by itself
			0..?MAX                         ; The macro ?MAX is not defined
			1 div 0                         ; divided by zero
			1 bsl 99999999                  ; too large
			-type t(A) :: [t({A, A})]. t(1) ; grow without end
			-record(a, {x, x}).             ; declared twice
			-record(a, {x}). #a{y :: 1}     ; has no field y
			""")
	void refusesAWrongHeader(String header, String message) {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermSchema.parse(header))
			.withMessageContaining(message);
	}

	@Test
	void findsIncludesBesideTheHeaderInDependenciesAndInGivenFolders() throws IOException {
		write("app/include/near.hrl", "-include(\"../src/main.hrl\").\n-type near() :: 1.");
		write("app/deps/dep/include/dep.hrl", "-define(DEP, 2).");
		write("lib/far-1.0/include/far.hrl", "-record(far, {}).");
		Path header = write("app/src/main.hrl", """
				-include("near.hrl").
				-include_lib("dep/include/dep.hrl").
				-include_lib("far/include/far.hrl").
				-record(r, {a :: near(), b :: ?DEP, c :: #far{}}).
				""");
		TermSchema schema = TermSchema.read(header, "", List.of(this.folder.resolve("lib")));
		assertThat(schema.warnings()).isEmpty();
		assertThat(schema.validate(erl("{r, 1, 2, {far}}"))).isEmpty();
		assertThat(schema.validate(erl("{r, 1, 2, 3}"))).isPresent();
		assertThat(TermSchema.parse("-include(\"" + header + "\"). 1").warnings()).singleElement()
			.asString()
			.endsWith("was not found");
	}

	@Test
	void warnsOfWhatItCannotCheck() {
		TermSchema schema = TermSchema.parse("-include(\"gone.hrl\"). {inet:port_number(), gone(), 0..?GONE, 1}");
		assertThat(schema.validate(erl("{a, b, 5, 1}"))).isEmpty();
		assertThat(schema.validate(erl("{a, b, c, 1}"))).isPresent();
		assertThat(String.join("\n", schema.warnings())).contains("gone.hrl was not found", "inet:port_number() is",
				"gone() is", "?GONE is");
	}

	@Test
	void namesTheIncludedFileThatIsWrong() throws IOException {
		write("wrong.hrl", "% types\n-type t() ::\n  {a b}.");
		Path header = write("main.hrl", "-include(\"wrong.hrl\").\n[t()]");
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermSchema.read(header))
			.withMessageEndingWith("wrong.hrl at line 3, column 6");
	}

	private Path write(String name, String text) throws IOException {
		Path file = this.folder.resolve(name);
		Files.createDirectories(file.getParent());
		return Files.writeString(file, text);
	}

}
