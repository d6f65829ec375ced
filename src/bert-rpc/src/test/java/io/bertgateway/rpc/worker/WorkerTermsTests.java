package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.PidTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.port.PortHandlers;
import io.bertgateway.core.port.PortWorker;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.testing.ErlangTerms;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class WorkerTermsTests extends WorkerFixture {

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void callsAndCastsRunOnEitherChannel(boolean standardStreams) throws IOException {
		serve(ruby(standardStreams ? "stdio" : "").standardStreams(standardStreams)
			.directory(this.folder)
			.environment(Map.of("GREETING", "hello")));
		RawClient client = connect();
		client.send("{cast,w,note,[" + file("notes") + ",cast]}", "{call,w,add,[1,2]}", "{call,w,setting,[]}")
			.expect("{noreply}", "{reply,3}", "{reply,<<\"hello in " + this.folder.getFileName() + "\">>}");
		assertThat(this.folder.resolve("notes")).hasContent("cast ");
		Term large = binary(new byte[5_000_000]);
		assertThat(client.send(tuple(atom("call"), atom("w"), atom("echo"), list(large))).receive())
			.isEqualTo(tuple(atom("reply"), large));
	}

	@Test
	void termsAreConvertedBetweenTheCallersDialectAndRubys() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient client = connect();
		client.send(
				"{call,w,describe,[[{bert,string,'UTF-8',<<\"a\">>},{bert,regex,\"a\",{[caseless]}},{bert,dict,{bert,nil}}]]}")
			.expect("{reply,<<\"[\\\"a\\\", /a/i, {}]\">>}");
		String value = "#{a => [1.5,nil,true,\"ab\",{bert,time,1,2,3}],{} => #{}}";
		client.send("{info,dialect,[erlang]}", "{call,w,echo,[" + value + "]}", "{call,w,describe,[[nil,true]]}")
			.expect("{reply," + value + "}", "{reply,<<\"[nil, true]\">>}");
		assertThat(pool.status().failures()).isZero();
	}

	@ParameterizedTest
	@ValueSource(strings = { "{bert,string,'UTF-8',<<\"žluť\"/utf8>>}", "{bert,string,\"KOI8-R\",<<200>>}",
			"{bert,dict,[{{bert,string,'UTF-8',<<\"ž\"/utf8>>},[{bert,regex,<<\"a\">>,{caseless}}]}]}",
			"{bert,regex,\"a\",{[caseless]}}" })
	void aWorkerInAnotherLanguageGetsWhatACallerOfItsDialectSent(String term) throws IOException {
		Files.copy(Peer.script("worker.rb"), this.folder.resolve("script"));
		Files.createSymbolicLink(this.folder.resolve("interpreter"), Peer.RUBY.require());
		serve(WorkerPool.builder("w", "./interpreter script mirror").directory(this.folder));
		String request = "{call,w,echo,[" + term + "]}";
		assertThat(RawClient.decode(connect().call(request).asTuple().get(1).asBinary().toByteArray()))
			.isEqualTo(erl(request));
	}

	@Test
	void whatWouldKillRubyIsNotForwarded() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient client = connect();
		for (String term : List.of("<<1:3>>", "[a|b]", "{bert,what}", "{bert}", "{bert,dict,[a]}", "'€'",
				"#{k => [fun m:f/0]}", "#{bert => 1}", "#{#{} => 1,{bert,dict,[]} => 2}",
				"{bert,regex,<<>>,[<<1:1>>]}")) {
			assertThat(client.send("{call,w,add,[1," + term + "]}").expectError("server 422"))
				.startsWith("argument 2 of w.add/2: BERT 1.0 cannot carry");
			client.send("{cast,w,echo,[" + term + "]}").expectError("server 422");
		}
		client.send(tuple(atom("call"), atom("w"), atom("echo"), list(new PidTerm(atom("a@b"), 1, 0, 1))))
			.expectError("server 422");
		client.send("{call,w,'€',[]}").expectError("server 422");
		client.send("{call,w,add,[1,2]}").expect("{reply,3}");
		assertThat(pool.status().failures()).isZero();
	}

	@Test
	void aWorkersErrorsPassThroughAsFiveTuples() throws IOException {
		serve(ruby(""));
		RawClient client = connect();
		client.send("{call,w,fail,[]}").expect("{error,{user,0,<<\"ArgumentError\">>,<<\"no good\">>,[]}}");
		client.send(raw(berp("{error,{server,0,\"Invalid request\"}}")))
			.expect("{error,{server,0,<<\"BERTError\">>,<<\"Invalid request\">>,[]}}");
		client.send(raw(berp("{error,odd}"))).expect("{error,{server,0,<<\"BERTError\">>,<<\"odd\">>,[]}}");
	}

	@Test
	void aWorkerThatBreaksTheProtocolIsReplaced() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient client = connect();
		assertThat(client.send(raw("Hello".getBytes(StandardCharsets.US_ASCII))).expectError("proxy 502"))
			.contains("printed into its channel");
		assertThat(client.send(raw(new byte[] { 0, 0, 0, 1, 7 })).expectError("proxy 502")).contains("unreadable");
		assertThat(client.send(raw(berp("{ok,1}"))).expectError("proxy 502")).contains("neither a reply nor an error");
		assertThat(pool.status().failures()).isEqualTo(3);
	}

	@Test
	void aByteStreamThatAShadowDeclinesIsNotDroppedInSilence() throws IOException {
		this.gateway.module("w", (name, arity) -> new RpcFunction() {
			@Override
			public Mono<BertResult> invoke(BertCall call) {
				return Mono.empty();
			}

			@Override
			public boolean readsStream() {
				return true;
			}
		});
		serve(ruby(""));
		try (BertClient client = BertClient.create("127.0.0.1:" + port())) {
			assertThatExceptionOfType(BertServerException.class)
				.isThrownBy(() -> client.blocking()
					.call(BertRequest.of("w", "add", integer(1), integer(2)).body(Mono.just(ByteBuffer.allocate(8)))))
				.withMessageContaining("reads no byte stream");
		}
	}

	@Test
	void aSecondAnswerNeverReachesTheNextCaller() throws IOException {
		serve(ruby(""));
		connect().send(raw(berp("{reply,mine}", "{reply,secret}"))).expect("{reply,mine}");
		connect().send("{call,w,add,[1,2]}").expect("{reply,3}");
	}

	@Test
	void aCallbackGetsTheResultOfACast() throws IOException {
		try (ServerSocket target = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			target.setSoTimeout(30_000);
			String service = "127.0.0.1:" + target.getLocalPort();
			this.gateway.allowedCallbacks(service + "/cb:done");
			serve(ruby(""));
			connect()
				.send("{info,callback,[{service,<<\"" + service + "\">>},{mfa,cb,done,[tag]}]}", "{cast,w,add,[1,2]}")
				.expect("{noreply}");
			try (RawClient callback = new RawClient(target.accept())) {
				assertThat(callback.receive()).asString().endsWith(",cb,done,[tag,3]}");
			}
		}
	}

	@Test
	void rubySurvivesTheDeepestTermThatTheGatewayAdmits() throws IOException {
		serve(ruby(""));
		Term deep = list();
		for (int i = 0; i < 509; i++) {
			deep = mapOf(atom("k"), deep);
		}
		assertThat(connect().send(tuple(atom("call"), atom("w"), atom("describe"), list(deep))).receive()).asString()
			.startsWith("{reply,");
	}

	@Test
	void aJavaProgramServesAsAWorker() throws IOException {
		String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
		serve(WorkerPool.builder("w", "'" + java + "' '" + JavaWorker.class.getName() + "'")
			.environment(Map.of("CLASSPATH", System.getProperty("java.class.path"))));
		connect().send("{call,w,echo,[1,a]}").expect("{reply,[1,a]}").send("{call,w,other,[]}").expectError("server 2");
	}

	private static byte[] berp(String... terms) {
		return ErlangTerms.frame(Stream.of(terms).map(TermParser.create()::parse).map(RawClient::encode).toList());
	}

	private static Term raw(byte[] bytes) {
		return tuple(atom("call"), atom("w"), atom("raw"), list(binary(bytes)));
	}

	static final class JavaWorker {

		public static void main(String[] args) throws IOException {
			new PortWorker(Map.of("w", PortHandlers.builder().add("echo", Term::list).build())).serve();
		}

	}

}
