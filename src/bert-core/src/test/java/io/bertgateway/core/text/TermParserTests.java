package io.bertgateway.core.text;

import java.math.BigInteger;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Limits;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.RecordTerm;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.charList;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

class TermParserTests {

	private final TermParser parser = TermParser.create();

	@Test
	void readsContainers() {
		assertThat(erl("{ok, [1, -2.5 | []], #{a => <<\"b\">>}, \"c\"}")).isEqualTo(
				tuple(atom("ok"), list(integer(1), floating(-2.5)), mapOf(atom("a"), binary("b")), charList("c")));
	}

	@Test
	void readsTermsEndedByFullStops() {
		assertThat(this.parser.parseAll("% comment\na.\n1.% more\n2.0. 'b c'")).containsExactly(atom("a"), integer(1),
				floating(2), atom("b c"));
		assertThat(this.parser.parseAll(" % nothing")).isEmpty();
	}

	@Test
	void readsTheStringsOfOtp27() {
		assertThat(erl("[~\"é\\n\", ~B[\\n], ~s(\\n), ~S'\\n']"))
			.isEqualTo(list(binary("é\n"), binary("\\n"), charList("\n"), charList("\\n")));
		assertThat(erl("\"\"\"\n  a \"q\" \\n\n\n   b\n  \"\"\"")).isEqualTo(charList("a \"q\" \\n\n\n b"));
		assertThat(erl("~b\"\"\"\n\\t\\^?\n\"\"\"")).isEqualTo(binary("\t\177"));
	}

	@Test
	void readsTermsThatHaveNoLiteral() {
		assertThat(erl("binary_to_term(<<131,88,119,1,\"n\",1:32,2:32,3:32>>)"))
			.isEqualTo(new PidTerm(atom("n"), 1, 2, 3));
		assertThat(erl("#m:r{a = 1}")).isEqualTo(new RecordTerm(atom("m"), atom("r"), 1, mapOf(atom("a"), integer(1))));
		assertThat(erl("#m:r{ % not exported\n}")).isEqualTo(new RecordTerm(atom("m"), atom("r"), 0, mapOf()));
	}

	@Test
	void readsLongIntegersAndLongChainsOfTails() {
		BigInteger big = BigInteger.valueOf(7).pow(9000);
		assertThat(erl(big.toString())).isEqualTo(integer(big));
		assertThat(this.parser.parse("[1|".repeat(50_000) + "[]" + "]".repeat(50_000)).asList().size())
			.isEqualTo(50_000);
	}

	@Test
	void namesTheLineAndColumn() {
		TermSyntaxException failure = catchThrowableOfType(TermSyntaxException.class,
				() -> this.parser.parseAll("a.\n{'😀' b}."));
		assertThat(failure).hasMessage("Expected ',' or '}', found b at line 2, column 6");
		assertThat(List.of(failure.reason(), failure.line(), failure.column()))
			.isEqualTo(List.of("Expected ',' or '}', found b", 2, 6));
		assertThatThrownBy(() -> this.parser.parseAll("a.b.")).hasMessageContaining("white space after the full stop");
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			``                  ; Expected a term, found the end of the text
			[1,]                ; Expected a term, found ']'
			{Name}              ; found the variable Name
			“a”                 ; the curly quote U+201C
			1 + 2               ; Expected the end of the text
			"abc                ; The quote is never closed at line 1, column 1
			"\\x4"              ; Expected an escape
			"\\x{D800}"         ; not in Unicode
			$                   ; The text ends
			1e5                 ; Expected a number such as
			1.0e999             ; too large
			37#1                ; The base of an integer
			2#2                 ; Expected a digit of base 2
			-a                  ; Expected a number
			<0.1.0>             ; cannot be read from its printed name
			[#Ref<0.1.2.3>]     ; cannot be read from its printed name
			[#person{}]         ; write it as a tuple
			fun m:f/256         ; An arity is 0 to 255
			fun() -> 1 end      ; Expected an atom
			~r"a"               ; Expected a sigil
			<<"€">>             ; add /utf8
			<<1.5>>             ; does not fit
			<<1/binary>>        ; does not fit
			<<<<1>>:2/binary>>  ; does not fit
			<<-1/utf8>>         ; does not fit
			<<1:8/utf8>>        ; takes no size
			<<1:8/float>>       ; 16, 32 or 64 bits
			<<1/text>>          ; Expected a type
			<<1:a>>             ; Expected an integer from 0
			<<0:2000000000>>    ; max-message-size
			binary_to_term(<<131,97,1>>) ; is read only for a pid
			binary_to_term(<<131,88>>)   ; The binary is not a term
			""")
	void saysWhatIsWrong(String text, String message) {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> this.parser.parse(text))
			.withMessageContaining(message);
	}

	@Test
	void keepsToItsLimits() {
		TermParser strict = TermParser
			.withLimits(Limits.builder().maxMessageSize(20).maxDepth(2).maxTerms(4).maxIntegerSize(1).build());
		assertThat(strict.parse("[[255, 1]]")).isEqualTo(list(list(integer(255), integer(1))));
		assertThatThrownBy(() -> strict.parse("[[[1]]]")).hasMessageContaining("max-depth");
		assertThatThrownBy(() -> strict.parse("[1,2,3,4]")).hasMessageContaining("max-terms");
		assertThatThrownBy(() -> strict.parse("256")).hasMessageContaining("max-integer-size");
		assertThatThrownBy(() -> strict.parse("a".repeat(21))).hasMessageContaining("max-message-size");
		assertThatThrownBy(() -> this.parser.parse("a".repeat(256))).hasMessageContaining("at most 255 characters");
		assertThatThrownBy(() -> this.parser.parse("<<".repeat(100_000))).hasMessageContaining("max-depth");
	}

}
