package io.bertgateway.rpc.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.ListTerm;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/** Info packets: dialects, priority, caching and callbacks. */
class InfoPacketTests {

	private final ServerSocket target = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());

	private final String service = "127.0.0.1:" + this.target.getLocalPort();

	private final TestGateway server = new TestGateway(
			(builder) -> builder.allowedCallbacks(this.service + "/inbox:done"));

	private final RawClient client = this.server.connect();

	InfoPacketTests() throws IOException {
		this.target.setSoTimeout(30_000);
	}

	@AfterEach
	void stop() throws IOException {
		this.target.close();
		this.server.close();
	}

	@Test
	void appliesSeveralPacketsToTheNextRequestOnly() throws Exception {
		this.client
			.send("{info,unheard_of,[{a,b}]}", "{info,priority,[low]}", "{info,other,{bert,nil}}", "{call,t,low,[]}",
					"{call,t,low,[]}", "{info,priority,low}", "{call,t,low,[]}")
			.expect("{reply,true}", "{reply,false}", "{reply,true}");
	}

	@ParameterizedTest
	@ValueSource(strings = { "{info}", "{info,<<\"cache\">>,[]}", "{info,other,nope}", "{info,priority,[urgent]}",
			"{info,dialect,[klingon]}", "{info,dialect,[]}", "{info,cache,[{validation,1}]}", "{info,cache,[x]}",
			"{info,callback,[]}", "{info,callback,[{service,1},{mfa,a,b,[]}]}", "{info,stream,nope}" })
	void answersABadPacketOnceInPlaceOfTheRequest(String packet) throws Exception {
		this.client.send(packet, packet, "{call,t,gated,[]}", "{call,t,ping,[]}").expectError("protocol 400");
		this.client.expect("{reply,pong}");
		assertThat(this.server.started).hasValue(0);
	}

	@Test
	void switchesTheDialectForTheRestOfTheConnection() throws Exception {
		this.client
			.send("{call,t,echo,[#{}]}", "{info,dialect,[bert]}", "{call,t,echo,[#{}]}", "{call,t,echo,[#{}]}",
					"{info,dialect,[<<\"browser\">>]}", "{call,t,echo,[#{}]}")
			.expect("{reply,#{}}", "{reply,{bert,dict,[]}}", "{reply,{bert,dict,[]}}", "{reply,#{}}");
	}

	@Test
	void answersVersion2InVersion2() throws Exception {
		this.client.write(this.client.frame(bytes(132, 104, 4, 100, 0, 4, 'c', 'a', 'l', 'l', 100, 0, 1, 't', 100, 0, 4,
				'e', 'c', 'h', 'o', 108, 0, 0, 0, 1, 113, 0, 0, 0, 2, 195, 169, 106)));
		assertThat(this.client.receiveBytes())
			.isEqualTo(bytes(132, 104, 2, 100, 0, 5, 'r', 'e', 'p', 'l', 'y', 113, 0, 0, 0, 2, 195, 169));
		assertThat(this.client.send("{call,t,ping,[]}").receiveBytes()[0]).isEqualTo((byte) 131);
	}

	@Test
	void sendsCachePacketsOnlyToClientsThatCanReadThem() throws Exception {
		this.client
			.send("{call,t,fresh,[1]}", "[info,cache,[validation,<<\"ruby\">>]]", "{call,t,fresh,[2]}",
					"{info,cache,[validation,python]}", "{call,t,fresh,[3]}")
			.expect("{reply,1}", "{reply,2}", "{reply,3}");
		this.client.send("{info,cache,[]}", "{call,t,ping,[]}", "{mux,1,{call,t,fresh,[4]}}")
			.expect("{mux,1,{info,cache,[{access,public},{expiration,60}]}}", "{mux,1,{reply,4}}", "{reply,pong}");
		this.server.keep(RawClient.tcp(this.server.listen((listener) -> listener.cachePackets(true)).port()))
			.send("{call,t,fresh,[5]}")
			.expect("{info,cache,[{access,public},{expiration,60}]}", "{reply,5}");
	}

	@Test
	void saysWhenACopyIsStillValid() throws Exception {
		ListTerm options = this.client.call("{info,cache,[]}", "{call,t,checked,[a]}").asTuple().get(2).asList();
		assertThat(options.get(0)).isEqualTo(erl("{access,private}"));
		String validation = "{info,cache,[" + options.get(1) + "]}";
		this.client.expect("{reply,a}").send(validation, "{call,t,checked,[a]}").expect("{info,valid,[]}", "{noreply}");
		assertThat(this.client.call(validation, "{call,t,checked,[b]}").asTuple().get(2).asList().get(1))
			.isNotEqualTo(options.get(1));
		this.client.expect("{reply,b}");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', value = { "echo,[7]|7", "count,[2]|[1,2]",
			"decline,[]|{error,{server,2,<<\"BERTError\">>,<<\"No such function t.decline/0\">>,[]}}" })
	void castsTheOutcomeToACallback(String function, String outcome) throws Exception {
		this.client.send(callback(this.service, "done"), "{cast,t," + function + "}").expect("{noreply}");
		try (RawClient inbox = new RawClient(this.target.accept())) {
			inbox.expect("{cast,inbox,done,[job," + outcome + "]}").send("{noreply}");
		}
	}

	@Test
	void refusesOtherCallbacks() throws Exception {
		this.client.send(callback(this.service, "other"), "{cast,t,gated,[]}").expectError("protocol 403");
		this.client.send(callback(this.service.replace("127.0.0.1", "localhost"), "done"), "{cast,t,gated,[]}")
			.expectError("protocol 403");
		this.client.send(callback(this.service, "done"), "{call,t,gated,[]}").expectError("protocol 400");
		assertThat(this.server.started).hasValue(0);
		assertThatIllegalArgumentException().isThrownBy(() -> Gateway.builder().allowedCallbacks("host/inbox").build())
			.withMessageContaining("host:port/module:function");
	}

	private static String callback(String service, String function) {
		return "{info,callback,[{service,<<\"" + service + "\">>},{mfa,inbox," + function + ",[job]}]}";
	}

}
