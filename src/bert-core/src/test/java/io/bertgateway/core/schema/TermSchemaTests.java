package io.bertgateway.core.schema;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;
import io.bertgateway.core.text.TermSyntaxException;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class TermSchemaTests {

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			atom() | pid() | port() | reference() ; a ; 1
			boolean()                 ; false            ; nil
			integer() | none()        ; -1               ; 1.0
			pos_integer()             ; 1                ; 0
			non_neg_integer()         ; 0                ; -1
			neg_integer()             ; -1               ; 0
			byte()                    ; 255              ; 256
			char()                    ; 16#10FFFF        ; 16#110000
			timeout()                 ; infinity         ; -1
			float() | identifier()    ; 1.0              ; 1
			number()                  ; 1                ; a
			-5..$a                    ; 97               ; 98
			binary()                  ; <<>>             ; <<1:1>>
			nonempty_binary()         ; <<1>>            ; <<>>
			bitstring()               ; <<1:1>>          ; []
			nonempty_bitstring()      ; <<1:1>>          ; <<>>
			<<_:16>>                  ; <<1, 2>>         ; <<1>>
			<<_:4, _:_*8>>            ; <<1, 2:4>>       ; <<1>>
			<<"a">> | "b" | nil()     ; "b"              ; <<"b">>
			list()                    ; [a]              ; [a | b]
			nonempty_list()           ; [a]              ; []
			maybe_improper_list()     ; [a | b]          ; b
			string()                  ; "é€"             ; [a]
			nonempty_string()         ; "a"              ; ""
			iolist()                  ; [1, ["a"] | <<>>] ; <<>>
			iodata()                  ; <<>>             ; [256]
			[atom(), ...]             ; [a]              ; []
			list(atom()) | []         ; []               ; [1]
			nonempty_list(_)          ; [1]              ; []
			tuple()                   ; {}               ; []
			mfa()                     ; {m, f, 1}        ; {m, f, a}
			{Name :: atom(), (term())} ; {a, 1}          ; {a}
			map()                     ; #{}              ; []
			`#{}`                     ; #{}              ; #{a => 1}
			`#{atom() => 1, _ => 2}`  ; #{a => 1, 0 => 2} ; #{a => 2}
			fun()                     ; fun m:f/0        ; f
			""")
	void tellsMembersFromOthers(String type, String member, String other) {
		assertThat(TermSchema.parse(type).validate(erl(member))).isEmpty();
		assertThat(TermSchema.parse(type).validate(erl(other))).isPresent();
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`',
			textBlock = """
					{ok, [byte()]} | {error, _}   ; {ok, [1, x]}      ; expected byte() at .[1][1], found x
					{ok, [1, ...]} | #{a => b}    ; 1                 ; expected {ok, [1, ...]} | #{a => b}, found 1
					{ok, 1} | error               ; {ok}              ; expected {ok, 1}, found {ok}
					[#{a := 1}]                   ; [#{}]             ; expected a map with the key a at .[0], found #{}
					[#{a := 1}]                   ; [#{b => 1}]       ; expected a map without the key b at .[0], found #{b => 1}
					[#{_ => 1}]                   ; [#{<<"k">> => 2}] ; expected 1 at .[0][<<"k">>], found 2
					-record(p, {n = 0 :: 0..9, m}). [#p{}] ; [{p, 10, x}] ; expected 0..9 at .[0][1], found 10
					-type a() :: [b()]. -opaque b() :: 1.  ; [2]          ; expected b() at .[0], found 2
					""")
	void saysWhereATermFailsWithAPathThatLeadsThere(String type, String term, String message) {
		SchemaViolation violation = TermSchema.parse(type).validate(erl(term)).orElseThrow();
		assertThat(violation).hasToString(message);
		assertThat(TermPath.parse(violation.path()).first(erl(term))).contains(violation.found());
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			``                                 ; Expected a type
			[intger()]                         ; Unknown type intger() at line 1, column 2
			9..1                               ; The range is empty
			1..a                               ; Expected an integer
			X                                  ; found the variable X
			a. b.                              ; Expected a -type or -record declaration
			-typo t() :: 1                     ; Expected 'type' or 'record'
			-type a() :: b() | 1. -type b() :: a(). ; is defined as itself
			-type a() :: 1. -type a() :: 2.    ; is declared twice
			-type atom() :: 1.                 ; is a built-in type
			-type a(X) :: X. a()               ; Unknown type a()
			{#{a}}                             ; Expected ':=' or '=>'
			{a b}                              ; Expected ',' or '}'
			<<_:-1>>                           ; Expected a number of bits
			""")
	void refusesAWrongSchema(String type, String message) {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermSchema.parse(type))
			.withMessageContaining(message);
	}

	@Test
	void choicesThatShareATypeDoNotTakeExponentialTime(@TempDir Path folder) throws IOException {
		Path file = Files.writeString(folder.resolve("t.hrl"), "-type t() :: {t(), a} | {t(), b} | leaf.");
		TermSchema schema = TermSchema.read(file);
		assertThat(schema).hasToString("t()");
		assertThat(schema.validate(erl("{".repeat(200) + "leaf" + ", b}".repeat(200)))).isEmpty();
	}

	@Test
	void boundsItsDepth() {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermSchema.parse("[".repeat(10_000)));
		TermSchema schema = TermSchema.parse("-type t() :: [t()].");
		assertThat(schema.validate(erl("[".repeat(512) + "]".repeat(512)))).isEmpty();
		Term deep = erl("[".repeat(900) + "]".repeat(900));
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> schema.validate(deep));
	}

}
