package io.bertgateway.rpc.upstream;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.FunTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.client.BlockingBertClient;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.Started;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

/** A gateway in front of a BERT-RPC server and a node, both written in Erlang. */
class RemoteModuleTests {

	@AutoClose
	private static final Started started = new Started();

	private static final Map<String, RemoteModule> modules = new HashMap<>();

	private static BertClient toServer;

	private static BertClient toNode;

	private static Gateway gateway;

	private static BlockingBertClient caller;

	@BeforeAll
	static void start() {
		ErlangProcess server = started.keep(ErlangProcess.server("persistent", 0));
		ErlangProcess node = started.keep(started.keep(ErlangProcess.epmd()).erlangNode("back@localhost", "biscuit"));
		toServer = started
			.keep(BertClient.builder().address(server.address()).token("secret").dialect(Dialect.ERLANG).build());
		toNode = started
			.keep(BertClient.builder().address("erlang://back@localhost:" + node.port()).cookie("biscuit").build());
		FunctionList bifs = FunctionList.of(List.of("hd/1", "length", "error/1"));
		modules.put("Calc", RemoteModule.builder(toServer, "calc").build());
		modules.put("Old", calc(BertClient.builder().address(server.address())).build());
		modules.put("Ruby", calc(BertClient.builder().address(server.address())).binaryStrings(true).build());
		modules.put("Tight",
				RemoteModule.builder(toServer, "calc").functions(FunctionList.of(List.of("echo"))).maxAtoms(2).build());
		modules.put("Slow",
				calc(BertClient.builder().address(server.address()).callTimeout(Duration.ofSeconds(1))).build());
		modules.put("Locked", calc(BertClient.builder().address(server.address()).token("wrong")).build());
		modules.put("Stale", calc(BertClient.builder().address(server.address()).token("stale")).build());
		modules.put("Gone", calc(BertClient.builder().address("127.0.0.1:" + ServerProcess.freePort())).build());
		modules.put("Node", RemoteModule.builder(toNode, "erlang").functions(bifs).build());
		modules.put("FloodedServer", RemoteModule.builder(toServer, "calc").build());
		modules.put("FloodedNode", RemoteModule.builder(toNode, "erlang").functions(bifs).build());
		gateway = open(modules);
		int port = listen(gateway);
		caller = started.keep(
				BertClient.builder().address("127.0.0.1:" + port).dialect(Dialect.ERLANG).announceDialect(true).build())
			.blocking();
	}

	private static RemoteModule.Builder calc(BertClient.Builder client) {
		return RemoteModule.builder(started.keep(client.build()), "calc");
	}

	private static Gateway open(Map<String, ? extends RpcModule> table) {
		Gateway.Builder builder = Gateway.builder().publicModules(table.keySet().toArray(String[]::new));
		table.forEach(builder::module);
		return started.keep(builder.build());
	}

	private static int listen(Gateway owner) {
		return owner.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
	}

	private static Term ask(Dialect dialect, String packet) {
		return gateway.converse(Identity.ANONYMOUS, dialect, Mono.just(erl(packet))).blockFirst(Duration.ofSeconds(30));
	}

	private static BertError errorOf(String module, String function, Term... arguments) {
		return catchThrowableOfType(BertRpcException.class, () -> caller.call(module, function, arguments)).error();
	}

	@Test
	void convertsBetweenDialectsBothWays() {
		assertThat(ask(Dialect.BERT, "{call, 'Calc', show, [{bert,dict,[{a,{bert,true}},{b,{bert,nil}}]}]}"))
			.isEqualTo(erl("{reply, <<\"#{a => true,b => nil}\">>}"));
		assertThat(caller.call("Old", "show", erl("[#{a => true}, nil]")))
			.isEqualTo(binary("[{bert,dict,[{a,{bert,true}}]},{bert,nil}]"));
		assertThat(caller.call("Old", "echo", erl("#{a => true}"))).isEqualTo(erl("#{a => true}"));
		assertThat(ask(Dialect.BERT, "{call, 'Node', hd, [[{bert,false}]]}")).isEqualTo(erl("{reply, {bert,false}}"));
	}

	@Test
	void aTermArrivesAsItWasSentBetweenPeersOfOneDialect() {
		String text = "{bert,string,'UTF-8',<<197,190>>}";
		assertThat(ask(Dialect.BERT, "{call, 'Old', show, [" + text + "]}"))
			.isEqualTo(tuple(atom("reply"), binary(text)));
		assertThat(ask(Dialect.BERT, "{call, 'Old', echo, [" + text + "]}")).isEqualTo(erl("{reply, " + text + "}"));
		assertThat(ask(Dialect.BERT, "{call, 'Ruby', show, [" + text + "]}"))
			.isEqualTo(tuple(atom("reply"), binary("<<197,190>>")));
	}

	@Test
	void forwardsCastsAndResponseStreamsWithItsOwnToken() throws IOException {
		assertThat(caller.call("Calc", "private")).isEqualTo(atom("welcome"));
		caller.cast("Calc", "count", atom("casts"));
		await().until(() -> caller.call("Calc", "counted", atom("casts")).equals(integer(1)));
		assertThat(caller.subscribe("Calc", "add", integer(1), integer(2))).containsExactly(integer(3));
		try (InputStream whole = caller
			.download(BertRequest.of("Calc", "download", integer(64), integer(65_536), atom("complete")));
				InputStream broken = caller
					.download(BertRequest.of("Calc", "download", integer(1), integer(10), atom("broken")))) {
			assertThat(whole.readAllBytes()).hasSize(4 << 20);
			assertThatIOException().isThrownBy(broken::readAllBytes);
		}
	}

	@Test
	void forwardsSubscriptionsToAnotherGateway() {
		int inner = listen(open(Map.<String, RpcModule>of("flags", (name, arity) -> (call) -> Mono
			.just(new BertResult.Items(Flux.just(true, false).map(call.dialect()::booleanTerm))))));
		RemoteModule flags = RemoteModule
			.builder(started.keep(BertClient.builder().address("127.0.0.1:" + inner).multiplex(true).build()), "flags")
			.build();
		BertClient outer = started.keep(BertClient.builder()
			.address("127.0.0.1:" + listen(open(Map.of("Flags", flags))))
			.dialect(Dialect.ERLANG)
			.build());
		assertThat(outer.blocking().subscribe("Flags", "all")).containsExactly(atom("true"), atom("false"));
	}

	@Test
	void passesErrorsOnAsFiveTuples() {
		assertThat(
				ask(Dialect.ERLANG, "{call, 'Calc', say, [{error, [server, 0, <<\"ServerError\">>, <<\"No\">>, []]}]}"))
			.isEqualTo(erl("{error, {server, 0, <<\"ServerError\">>, <<\"No\">>, []}}"));
		assertThat(errorOf("Node", "error", atom("boom"))).asString()
			.matches(".*type=user, code=601, className=error, detail=boom \\(log id \\w+\\), backtrace=\\[].*");
	}

	@Test
	void tellsOfAnAbsenceWithoutTheAddress() {
		assertThat(errorOf("Gone", "add"))
			.isEqualTo(BertError.proxy(502, "The upstream server is not available for Gone.add/0"));
		assertThat(errorOf("Locked", "add"))
			.isEqualTo(BertError.proxy(502, "The upstream server is not available for Locked.add/0"));
		assertThat(errorOf("Stale", "private")).as("a login that no longer counts")
			.isEqualTo(BertError.proxy(502, "The upstream server is not available for Stale.private/0"));
		assertThat(errorOf("Old", "private").code()).as("no login at all").isEqualTo(401);
		assertThat(errorOf("Calc", "drop", atom("once"), integer(1)))
			.isEqualTo(BertError.proxy(502, "The upstream server failed during Calc.drop/2"));
		assertThat(errorOf("Slow", "sleep", integer(60_000), atom("late")).code()).isEqualTo(504);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void aFunctionsOwnClientShowsNeitherItsAddressNorItsRefusedLogin(boolean reachable) {
		BertClient inner = started.keep(BertClient.builder()
			.token("stale")
			.address(reachable ? toServer.status().get(0).address() : "127.0.0.1:" + ServerProcess.freePort())
			.build());
		RpcModule relay = (name, arity) -> (call) -> inner.call("calc", "private").map(BertResult::of);
		BertClient outer = started.keep(BertClient.create("127.0.0.1:" + listen(open(Map.of("Relay", relay)))));
		assertThatExceptionOfType(BertProxyException.class).isThrownBy(() -> outer.blocking().call("Relay", "f"))
			.withMessageContaining("log id")
			.withMessageNotContaining("127.0.0.1");
	}

	@Test
	void callsOnlyListedFunctionsOfANode() {
		assertThat(Stream.of(errorOf("Node", "halt"), errorOf("Node", "error", list(), list())))
			.allMatch((error) -> error.is("server", 2));
		assertThat(modules.get("Node").signatures()).extracting(FunctionSignature::name)
			.containsExactly("hd", "length", "error");
		assertThatIllegalArgumentException().isThrownBy(() -> RemoteModule.builder(toNode, "os").build())
			.withMessageContaining("needs functions");
	}

	@Test
	void refusesFunsAndHandlesAtAnyDepth() {
		BlockingBertClient node = toNode.blocking();
		Term pid = node.call("erlang", "self");
		Term closure = node.call("ets", "table", atom("ac_tab")).asTuple().get(1).asTuple().get(1);
		assertThat(closure).isInstanceOf(FunTerm.class);
		for (Term handle : List.of(pid, node.call("erlang", "make_ref"), node.call("erlang", "ports").asList().get(0),
				new ExportTerm(atom("os"), atom("getpid"), 0), closure)) {
			for (Term nest : List.of(handle, tuple(list(handle)), mapOf(handle, list()), mapOf(list(), handle),
					Term.cons(List.of(list()), handle))) {
				BertError error = errorOf("Node", "length", list(), nest);
				assertThat(error.code()).isEqualTo(422);
				assertThat(error.detail()).startsWith("argument 2 of Node.length/2: ").endsWith("cannot be forwarded");
			}
		}
		assertThatExceptionOfType(BertServerException.class).isThrownBy(() -> caller.cast("Node", "hd", pid));
		assertThat(caller.call("Calc", "echo", pid)).isEqualTo(pid);
		assertThat(errorOf("Calc", "echo", closure).code()).isEqualTo(422);
		assertThat(errorOf("Old", "echo", pid).code()).isEqualTo(422);
	}

	@ParameterizedTest
	@ValueSource(strings = { "<<1:3>>", "[a | b]", "'€'", "{bert, what}", "#{bert => 1}" })
	void sendsAnOldServerNothingThatWouldKillARubyHandler(String term) {
		assertThat(ask(Dialect.ERLANG, "{call, 'Old', echo, [[" + term + "]]}")).asString()
			.startsWith("{error,{server,422,")
			.contains("argument 1 of Old.echo/1: BERT 1.0 cannot carry");
	}

	@Test
	void sendsAnOldServerNoNameBeyondLatin1() {
		assertThat(errorOf("Old", "€").code()).isEqualTo(422);
	}

	@Test
	void aCallbackGetsTheResultOfACast() throws IOException {
		try (ServerSocket target = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			target.setSoTimeout(30_000);
			String service = "127.0.0.1:" + target.getLocalPort();
			Gateway calling = started.keep(Gateway.builder()
				.module("Calc", modules.get("Calc"))
				.publicModules("Calc")
				.allowedCallbacks(service + "/cb:done")
				.build());
			started.keep(RawClient.tcp(listen(calling)))
				.send("{info,callback,[{service,<<\"" + service + "\">>},{mfa,cb,done,[tag]}]}",
						"{cast,'Calc',add,[1,2]}")
				.expect("{noreply}");
			assertThat(started.keep(new RawClient(target.accept())).receive()).asString().endsWith(",cb,done,[tag,3]}");
		}
	}

	@Test
	void forwardsNoRequestStream() {
		assertThatExceptionOfType(BertRpcException.class)
			.isThrownBy(() -> caller
				.call(BertRequest.of("Calc", "count", atom("streamed")).body(Mono.just(ByteBuffer.allocate(8)))))
			.withMessageContaining("stream");
		assertThat(caller.call("Calc", "counted", atom("streamed"))).isEqualTo(integer(0));
	}

	@Test
	void spendsAtomsOnlyOnRequestsThatPass() {
		assertThat(errorOf("Tight", "echo", erl("[a, b, c]")).detail()).contains("max-atoms");
		assertThat(caller.call("Tight", "echo", erl("[x, y, x, true]"))).isEqualTo(erl("[x, y, x, true]"));
		assertThat(errorOf("Tight", "echo", erl("#{x => [y | z]}")).code()).isEqualTo(422);
		assertThat(caller.call("Tight", "echo", erl("{y, <<\"z\">>}"))).isEqualTo(erl("{y, <<\"z\">>}"));
		assertThat(modules.get("Tight").atomsSent()).isEqualTo(2);
	}

	@Test
	void aMillionAtomsLeaveAServerWithinTheLimit() {
		flood("FloodedServer", (batch) -> "function" + batch, () -> toServer.blocking().call("calc", "atom_count"));
	}

	@Test
	void aMillionAtomsLeaveANodeWithinTheLimit() {
		flood("FloodedNode", (batch) -> "length",
				() -> toNode.blocking().call("erlang", "system_info", atom("atom_count")));
	}

	private static void flood(String module, IntFunction<String> function, Supplier<Term> atomCount) {
		int before = atomCount.get().asInteger().intValue();
		int refused = 0;
		for (int batch = 0; batch < 1000; batch++) {
			String name = function.apply(batch);
			Term atoms = list(
					IntStream.range(1000 * batch, 1000 * (batch + 1)).mapToObj((i) -> atom("flood" + i)).toList());
			refused += (catchThrowable(() -> caller.call(module, name, atoms)) instanceof BertServerException error
					&& error.code() == 422) ? 1 : 0;
		}
		assertThat(refused).isBetween(990, 991);
		assertThat(atomCount.get().asInteger().intValue() - before).isBetween(9000, 10_000);
	}

}
