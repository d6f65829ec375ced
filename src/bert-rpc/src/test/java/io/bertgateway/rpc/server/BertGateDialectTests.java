package io.bertgateway.rpc.server;

import java.io.IOException;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

/** The answers that BertGate gives, as its client and its own tests expect them. */
class BertGateDialectTests {

	private final TestGateway server = new TestGateway();

	private final RawClient client = this.server
		.keep(RawClient.tcp(this.server.listen((listener) -> listener.dialect(Dialect.BERTGATE)).port()));

	BertGateDialectTests() throws IOException {
	}

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			value = { "{call,private,ping,[]}|401|Unauthorized", "{cast,nope,ping,[]}|401|Unauthorized",
					"{cast,'Auth',auth,[good]}|401|Unauthorized", "{call,'Auth',auth,[]}|401|Unauthorized",
					"{call,'Auth',auth,[wrong]}|401|Authentication failed",
					"{call,<<\"t\">>,ping,[]}|400|Unexpected message" })
	void closesAfterARefusal(String request, int code, String text) throws Exception {
		this.client.send(request, "{call,t,gated,[]}")
			.expect("{error,{protocol," + code + ",<<\"BERTError\">>,<<\"" + text
					+ ". Closing connection.\">>,{bert,nil}}}")
			.expectClosed();
		assertThat(this.server.started).hasValue(0);
	}

	@Test
	void reportsExceptionsAsElixirStructs() throws Exception {
		this.client.send("{call,t,fail,{bert,nil}}", "{call,t,breaks,[]}", "{call,t,nope,[1]}")
			.expect("{error,{user,601,'Elixir.ArgumentError',{bert,dict,[{'__exception__',true},{'__struct__','Elixir.ArgumentError'},{message,<<\"no\\nway\">>}]},{bert,nil}}}",
					"{error,{user,601,'Elixir.RuntimeError',{bert,dict,[{'__exception__',true},{'__struct__','Elixir.RuntimeError'},{message,<<\"broke\">>}]},{bert,nil}}}",
					"{error,{user,601,'Elixir.UndefinedFunctionError',{bert,dict,[{'__exception__',true},{'__struct__','Elixir.UndefinedFunctionError'},"
							+ "{arity,2},{function,nope},{message,nil},{module,'Elixir.BertGate.Modules.t'},{reason,nil}]},{bert,nil}}}");
	}

	@Test
	void staysOpenOtherwise() throws Exception {
		this.client.send("{cast,t,nope,[]}", "{info,priority,[low]}", "{call,t,low,[]}")
			.expect("{noreply}", "{reply,true}");
		this.client.write(this.client.frame(bytes(131, 0))).expectError("protocol 2");
		this.client.send("{call,t,count,[0]}").expect("{reply,{bert,nil}}");
	}

}
