package io.bertgateway.rpc.server;

import java.util.List;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** {@code Meta.schema()} for modules that know no types. */
class UntypedSchemaTests {

	@Test
	void describesOnlyWhatTheCallerMayCall() throws Exception {
		RpcModule listed = FunctionList.of(List.of("any", "one/1")).restrict((name, arity) -> (call) -> Mono.empty());
		try (TestGateway server = new TestGateway(
				(builder) -> builder.module("listed", listed).authorities("listed", "MODULE_private"))) {
			RawClient client = server.connect();
			assertThat(client.call("{call,'Meta',schema,[]}").toString()).doesNotContain("listed", "private");
			client.send("{call,'Auth',auth,[good]}").expect("{reply,ok}");
			Term schema = client.call("{call,'Meta',schema,[]}").asTuple().get(1);
			assertThat(schema.asMap().get(atom("types"))).isEqualTo(erl("[]"));
			assertThat(schema.asMap().get(atom("modules")).asList().elements()).contains(erl("""
					#{name => <<"listed">>, functions => [
					  #{name => <<"any">>, java_name => <<"any">>, result => #{kind => <<"any">>}},
					  #{name => <<"one">>, java_name => <<"one">>, result => #{kind => <<"any">>}, parameters =>
					    [#{name => <<"arg1">>, java_name => <<"arg1">>, type => #{kind => <<"any">>}}]}]}"""),
					erl("#{name => <<\"t\">>, open => true, functions => []}"));
		}
	}

}
