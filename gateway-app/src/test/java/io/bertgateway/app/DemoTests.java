package io.bertgateway.app;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The demo's modules, on each transport. */
class DemoTests {

	private final RunningGateway gateway = RunningGateway.sharedDemo();

	private RawClient connect(String transport) throws IOException {
		RawClient client = transport.equals("tcp") ? RawClient.tcp(this.gateway.tcpPort())
				: new RawWebSocket(this.gateway.httpPort(), transport.equals("base64"));
		return client.send("{info,dialect,[erlang]}");
	}

	@ParameterizedTest
	@ValueSource(strings = { "tcp", "binary", "base64" })
	void holdsAWholeConversation(String transport) throws IOException {
		try (RawClient client = connect(transport)) {
			client.send("{call,'CalcPublic',sum,[1,2]}").expect("{reply,3}");
			client.send("{call,'CalcPrivate',sum,[5,6]}").expectError("protocol 401");
			client.send("{call,'Demo',whoami,[]}", "{call,'Bert',auth_data,[]}")
				.expect("{reply,<<\"anonymous\">>}", "{reply,nil}");
			client.send("{call,'Auth',auth,[calc_auth_token]}", "{call,'CalcPrivate',sum,[5,6]}")
				.expect("{reply,ok}", "{reply,11}");
			client.send("{call,'Demo',whoami,{bert,nil}}", "{call,'Bert',auth_data,[]}")
				.expect("{reply,<<\"calc\">>}", "{reply,some_auth_data}");
			client.send("{cast,'Demo',sleep,[10]}", "{call,'Demo',sleep,[1]}").expect("{noreply}", "{reply,ok}");
			client.send("{call,'Demo',divide,[1,0]}")
				.expect("{error,{user,601,<<\"java.lang.ArithmeticException\">>,<<\"/ by zero\">>,[]}}");
			client.send("{call,'Demo',person,[<<\"Ada\">>,36]}").expect("{reply,#{name => <<\"Ada\">>,age => 36}}");
			client.send("{call,'Demo',greet,[[{name,\"Ada\"},{age,36}]]}", "{call,'Demo',count,[3]}")
				.expect("{reply,<<\"Hello, Ada (36)\">>}", "{reply,[1,2,3]}");
			client.send("{mux,7,{subscribe,'Demo',count,[2],5}}")
				.expect("{mux,7,{next,1}}", "{mux,7,{next,2}}", "{mux,7,{done}}");
		}
	}

	@Test
	void sumsAsErlangDoes() throws IOException {
		try (RawClient client = connect("tcp")) {
			client
				.send("{call,'CalcPublic',sum,[9223372036854775807,1]}", "{call,'CalcPublic',sum,[1,0.5]}",
						"{call,'Demo',divide,[7,-1]}")
				.expect("{reply,9223372036854775808}", "{reply,1.5}", "{reply,-7}");
			client.send("{call,'CalcPublic',sum,[nil,1]}").expectError("server 422");
			client.send("{call,'Bert',sum,[nil,1]}").expectError("server 422");
		}
	}

	@Test
	void saysWhichArgumentDoesNotFitAndWhere() throws IOException {
		try (RawClient client = connect("tcp")) {
			assertThat(client.send("{call,'Demo',greet,[#{name => <<\"Ada\">>,age => <<\"old\">>}]}")
				.expectError("server 422"))
				.isEqualTo("argument 1 of Demo.greet/1: expected an integer at age, found <<\"old\">>");
			assertThat(client.send("{cast,'Demo',divide,[1,9223372036854775808]}").expectError("server 422"))
				.startsWith("argument 2 of Demo.divide/2: ");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "getClass", "get_class", "toString", "to_string", "hashCode", "hash_code", "wait",
			"notify", "module_info" })
	void reachesNoMethodThatWasNotNamed(String function) throws IOException {
		try (RawClient client = connect("tcp")) {
			client.send("{call,'Demo'," + function + ",[]}").expectError("server 2");
		}
	}

	@Test
	void callsOverHttp() throws Exception {
		assertThat(post("{call,'CalcPrivate',sum,[5,6]}", "Authorization", "Bearer calc_auth_token"))
			.isEqualTo(List.of(200, erl("{reply,11}")));
		assertThat(post("{call,'Demo',echo,[<<\"" + "x".repeat(5 << 20) + "\">>]}").get(1))
			.isEqualTo(tuple(atom("reply"), binary("x".repeat(5 << 20))));
		assertThat(post("{cast,'Demo',sleep,[1]}")).isEqualTo(List.of(200, erl("{noreply}")));
		Map<String, Integer> statuses = Map.of("{call,'CalcPrivate',sum,[5,6]}", 401, "{call,nope,f,[]}", 404,
				"{call,'Demo',nope,[]}", 404, "{call,'Demo',sleep,[a]}", 422, "{call,'Demo',divide,[1,0]}", 500,
				"hello", 400, "{info,priority,[low]}", 400, "{mux,1,{call,'Bert',ping,[]}}", 400);
		for (Map.Entry<String, Integer> expected : statuses.entrySet()) {
			List<Object> answer = post(expected.getKey());
			assertThat(answer.get(0)).as(expected.getKey()).isEqualTo(expected.getValue());
			assertThat(((Term) answer.get(1)).asTuple().get(0)).isEqualTo(atom("error"));
		}
		assertThat(post("{call,'Bert',ping,[]}", "Authorization", "Bearer wrong").get(0)).isEqualTo(401);
	}

	private List<Object> post(String packet, String... headers) throws Exception {
		java.net.http.HttpResponse<byte[]> response = RawHttp.post(this.gateway.httpPort(),
				RawClient.encode(erl(packet)), headers);
		return List.of(response.statusCode(), RawClient.decode(response.body()));
	}

	@Test
	void answersAsTheProtocolPageShows() throws IOException {
		assertThat(Docs.blocks("docs/protocol.md", "text")).hasSizeGreaterThan(3);
		for (String example : Docs.blocks("docs/protocol.md", "text")) {
			try (RawClient client = RawClient.tcp(this.gateway.tcpPort())) {
				for (String line : example.lines().toList()) {
					if (line.startsWith("->")) {
						client.send(line.substring(2));
					}
					else {
						client.expect(line.substring(2));
					}
				}
			}
		}
	}

}
