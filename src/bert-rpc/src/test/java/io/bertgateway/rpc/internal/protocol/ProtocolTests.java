package io.bertgateway.rpc.internal.protocol;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** Packets as terms and as types. */
class ProtocolTests {

	private static final BertError TOO_LARGE = BertError.protocol(413, "too large");

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			value = { "{call,m,f,[1]}|Call", "{cast,m,f,[]}|Cast", "{mux,-1,{subscribe,m,f,[],3}}|Subscribe",
					"{mux,1,{more,2}}|More", "{mux,1,{cancel}}|Cancel", "{info,priority,[low]}|Priority",
					"{info,dialect,[erlang]}|UseDialect", "{info,cache,[]}|Cache",
					"{info,cache,[{validation,<<1>>}]}|Cache", "{info,stream,[]}|Stream",
					"{info,callback,[{service,<<\"a:1\">>},{mfa,m,f,[x]}]}|Callback",
					"{info,trace,[{<<\"b3\">>,<<\"0\">>}]}|Trace", "{info,other,[1]}|OtherInfo" })
	void readsAndWritesARequest(String packet, String type) {
		Envelope<Request> read = Requests.read(erl(packet));
		assertThat(read.packet().getClass().getSimpleName()).isEqualTo(type);
		assertThat(Requests.toTerm(read.id(), read.packet())).isEqualTo(erl(packet));
	}

	@ParameterizedTest
	@ValueSource(strings = { "[a]", "[{a,<<>>}]", "[{<<\"a\">>,<<\"x\\r\\ny\">>}]", "[{<<\"a\">>,<<255>>}]" })
	void refusesTraceHeadersThatAreNotPlainText(String headers) {
		assertThat(Requests.read(erl("{info,trace," + headers + "}")).packet()).isInstanceOf(Request.BadInfo.class);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			value = { "{reply,1}|Reply", "{noreply}|NoReply", "{mux,1,{next,a}}|Next", "{mux,1,{done}}|Done",
					"{error,{server,1,<<\"C\">>,<<\"d\">>,[]}}|Failure", "{info,valid,[]}|Valid",
					"{info,stream,[]}|Stream", "{info,cache,[{access,public},{expiration,5}]}|Cache",
					"{info,cache,[{access,private},{validation,<<1>>}]}|Cache", "{info,x,[]}|OtherInfo", "hello|Other",
					"{mux,a,{done}}|Other" })
	void readsAndWritesAResponse(String packet, String type) {
		Envelope<Response> read = Responses.read(erl(packet));
		assertThat(read.packet().getClass().getSimpleName()).isEqualTo(type);
		assertThat(Responses.toTerm(read.id(), read.packet())).isEqualTo(erl(packet));
	}

	@ParameterizedTest
	@ValueSource(strings = { "0", "-70000", "170141183460469231731687303715884105727" })
	void findsTheIdInTheFirstBytes(String id) {
		for (Dialect dialect : Dialect.builtIn()) {
			byte[] call = BertWriter.of(dialect).write(erl("{mux," + id + ",{call,m,f,[" + "a,".repeat(99) + "a]}}"));
			byte[] info = BertWriter.of(dialect).write(erl("{mux," + id + ",{info,x,[" + "a,".repeat(99) + "a]}}"));
			assertThat(Requests.unreadable(call, Requests.HEAD_SIZE, TOO_LARGE))
				.isEqualTo(new Envelope<>(erl(id), new Request.Invalid(TOO_LARGE)));
			assertThat(Requests.unreadable(info, Requests.HEAD_SIZE, TOO_LARGE))
				.isEqualTo(new Envelope<>(erl(id), new Request.BadInfo(TOO_LARGE)));
			for (int length = 0; length < 9; length++) {
				assertThat(Requests.unreadable(call, length, TOO_LARGE).id()).isNull();
			}
		}
	}

}
