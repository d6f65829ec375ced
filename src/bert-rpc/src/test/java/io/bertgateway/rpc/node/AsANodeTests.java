package io.bertgateway.rpc.node;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.NodeKeys;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** Nodes of the oldest release that we support, and of the newest, call the gateway. */
class AsANodeTests {

	private static final String ERROR_CODE = "Code = fun(F) -> try F() catch error:{exception, {_, C, _, _, _}, _} -> C end end, ";

	private static NodeKeys keys;

	@BeforeAll
	static void generateKeys(@TempDir Path folder) throws Exception {
		keys = NodeKeys.generateIn(folder);
	}

	@Nested
	class Oldest extends Cases {

		Oldest() {
			super(Peer.ERL, Peer.ELIXIR);
		}

		@Test
		void aResultThatTheReleaseCannotReadFailsOnlyItsOwnCall() {
			assertThat(keepingTheConnection(this.shop, "catch erpc:call(G, 'Calc', point, [])")).asString()
				.contains("{server,500,", "a native record needs a node of OTP 29 or later");
		}

	}

	@Nested
	class Newest extends Cases {

		Newest() {
			super(Peer.NEWEST_ERL, Peer.NEWEST_ELIXIR);
		}

		@Test
		void dropsANodeThatIsFrozenAndKeepsOneThatIsQuiet() {
			try (ErlangNode quiet = ErlangNode.erlang(this.erl, "quiet@127.0.0.1", this.epmdPort, "-kernel",
					"net_ticktime", "3600");
					GatewayNode node = another((limits) -> limits.messageTimeout(Duration.ofSeconds(2)))) {
				assertThat(quiet.eval(node.in("""
						spawn(erpc, call, [G, 'Calc', gated, []]), monitor_node(G, true),
						receive {nodedown, G} -> down after 5500 -> up end"""))).isEqualTo(atom("up"));
				quiet.eval("timer:apply_after(200, os, cmd, [\"kill -STOP \" ++ os:getpid()]), ok");
				await().atMost(Duration.ofSeconds(20)).until(() -> node.cancelled.get() == 1);
			}
		}

		@Test
		void refusesACallThatHasWaitedAsLongAsOneMayTake() {
			try (GatewayNode node = another((limits) -> limits.maxInFlight(1).callTimeout(Duration.ofSeconds(1)))) {
				assertThat(keepingTheConnection(node, """
						Requests = [erpc:send_request(G, 'Calc', gated, []) || _ <- lists:seq(1, 10)],
						lists:usort([Code(fun() -> erpc:receive_response(Request) end) || Request <- Requests])"""))
					.isEqualTo(erl("[429, 504]"));
			}
		}

		@Test
		void nativeRecordsTravelBothWays() {
			assertThat(
					eval("P = erpc:call(G, 'Calc', point, []), {is_record(P), erpc:call(G, 'Calc', echo, [P]) =:= P}"))
				.isEqualTo(erl("{true, true}"));
		}

	}

	@TestInstance(TestInstance.Lifecycle.PER_CLASS)
	@SuppressWarnings("NullAway.Init")
	abstract static class Cases {

		final Peer erl;

		private final Peer elixir;

		private final AtomicInteger names = new AtomicInteger();

		final int epmdPort = ServerProcess.freePort();

		GatewayNode shop;

		private ErlangNode caller;

		Cases(Peer erl, Peer elixir) {
			this.erl = erl;
			this.elixir = elixir;
		}

		/** The first gateway is the EPMD of all other nodes. */
		@BeforeAll
		void start() {
			this.shop = new GatewayNode("shop@127.0.0.1", this.epmdPort);
			this.caller = ErlangNode.elixir(this.elixir, "caller@127.0.0.1", this.epmdPort);
		}

		@AfterAll
		void stop() {
			if (this.caller != null) {
				this.caller.close();
			}
			this.shop.close();
		}

		Term eval(String code) {
			return this.caller.eval(this.shop.in(code));
		}

		GatewayNode another(UnaryOperator<GatewayLimits.Builder> limits) {
			return new GatewayNode("other" + this.names.incrementAndGet() + "@127.0.0.1", this.epmdPort, limits,
					UnaryOperator.identity());
		}

		/** Also holds that nothing is left in the mailbox, not even a nodedown. */
		Term keepingTheConnection(GatewayNode node, String code) {
			return this.caller.eval(node.in(ERROR_CODE
					+ "pong = net_adm:ping(G), monitor_node(G, true), Result = begin " + code
					+ " end, 3 = erpc:call(G, 'Calc', sum, [1, 2]), {messages, []} = process_info(self(), messages), Result"));
		}

		@ParameterizedTest
		@CsvSource(delimiterString = " ==> ", quoteCharacter = '`',
				textBlock = """
						erpc:call(G, 'Calc', sum, [1, 2]) ==> 3
						rpc:call(G, 'Calc', sum, [1, 2], 60000) ==> 3
						erpc:multicall([G, G], 'Calc', sum, [1, 2]) ==> [{ok, 3}, {ok, 3}]
						rpc:multicall([G], 'Calc', sum, [1, 2]) ==> {[3], []}
						erpc:receive_response(erpc:send_request(G, 'Calc', sum, [1, 2])) ==> 3
						rpc:yield(rpc:async_call(G, 'Calc', sum, [1, 2])) ==> 3
						erpc:call(G, 'Calc', echo, [#{'ключ' => [true, nil, 1.5, <<1:3>> | x]}]) ==> #{'ключ' => [true, nil, 1.5, <<1:3>> | x]}
						T = {self(), make_ref(), fun lists:sum/1}, erpc:call(G, 'Calc', echo, [T]) =:= T ==> true
						erpc:call(G, 'Calc', count, []) ==> [1, 2, 3]
						erpc:call(G, 'Vault', who, []) ==> {'Vault', 'caller@127.0.0.1'}
						process_flag(trap_exit, true), {P, M} = spawn_opt(G, erpc, execute_call, [t, 'Calc', sum, [1, 2]], [link, monitor]), {receive {'EXIT', P, A} -> A end, receive {'DOWN', M, _, _, B} -> B end} ==> {{t, return, 3}, {t, return, 3}}
						lists:usort([erpc:call(G, 'Calc', echo, [B]) =:= B || N <- lists:seq(900, 9000, 50), B <- [rand:bytes(N)]]) ==> [true]
						element(1, erpc:call(G, 'Elixir.Twin', who, [])) ==> 'Elixir.Twin'
						seq_trace:set_token(label, 7), R = erpc:call(G, 'Calc', sum, [1, 2]), seq_trace:set_token([]), R ==> 3
						{nodes(), lists:member(G, nodes(hidden)), global:sync()} ==> {[], true, ok}
						""")
		void answers(String code, String result) {
			assertThat(keepingTheConnection(this.shop, code)).isEqualTo(erl(result));
		}

		@Test
		void answersElixir() {
			assertThat(this.caller.evalElixir(
					"""
							shop = :"shop@127.0.0.1"
							{Node.connect(shop), Node.ping(shop), :erpc.call(shop, Calc, :sum, [1, 2]), :rpc.call(shop, Vault, :who, [])}"""))
				.isEqualTo(erl("{true, pong, 3, {'Vault', 'caller@127.0.0.1'}}"));
		}

		@Test
		void raisesTheErrorOfEveryOtherTransport() {
			String error = "{user, 601, <<\"java.lang.IllegalStateException\">>, <<\"out of stock\">>, []}";
			assertThat(eval("try erpc:call(G, 'Calc', fail, []) catch error:Reason -> Reason end"))
				.isEqualTo(erl("{exception, " + error + ", [{'Calc', fail, 0, []}]}"));
			assertThat(eval("rpc:call(G, 'Calc', fail, [])"))
				.isEqualTo(erl("{badrpc, {'EXIT', {" + error + ", [{'Calc', fail, 0, []}]}}}"));
		}

		@ParameterizedTest
		@CsvSource(delimiterString = " ==> ", quoteCharacter = '`',
				textBlock = """
						Code(fun() -> erpc:call(G, os, getpid, []) end) ==> 1
						Code(fun() -> erpc:call(G, fun() -> ok end) end) ==> 1
						Code(fun() -> erpc:call(G, 'Calc', absent, []) end) ==> 2
						Code(fun() -> erpc:call(G, 'Admin', who, []) end) ==> 403
						Code(fun() -> erpc:call(G, 'Elixir.Auth', auth, [token]) end) ==> 400
						Code(fun() -> erpc:call(G, 'Calc', sum, [1 | 2]) end) ==> 400
						{anybody, G} ! hello, {net_kernel, G} ! hello, ok ==> ok
						M = monitor(process, {absent, G}), receive {'DOWN', M, _, _, Why} -> Why end ==> noproc
						{'EXIT', {Why, _}} = (catch gen_server:call({absent, G}, hello, infinity)), Why ==> noproc
						{'EXIT', {Why, _}} = (catch gen_server:call({net_kernel, G}, hello, infinity)), Why ==> noproc
						{badrpc, {'EXIT', {Why, _}}} = rpc:block_call(G, 'Calc', sum, [1, 2]), Why ==> noproc
						{_, M} = spawn_monitor(G, fun() -> ok end), receive {'DOWN', M, _, _, Why} -> Why end ==> {undef, [{erlang, apply, 2, []}]}
						process_flag(trap_exit, true), P = spawn_link(G, os, getpid, []), receive {'EXIT', P, Why} -> Why end ==> {undef, [{os, getpid, 0, []}]}
						process_flag(trap_exit, true), P = spawn(G, os, getpid, []), link(P), receive {'EXIT', P, Why} -> Why end ==> noproc
						P = spawn(G, os, getpid, []), exit(P, kill), P ! hello, group_leader(self(), self()), node(P) ==> 'shop@127.0.0.1'
						{_, M} = spawn_monitor(G, erpc, execute_call, [a, b, 3, 4]), receive {'DOWN', M, _, _, {a, error, Why, _}} -> element(2, Why) end ==> 400
						""")
		void runsNothingElseAndKeepsTheConnection(String code, String result) {
			assertThat(keepingTheConnection(this.shop, code)).isEqualTo(erl(result));
		}

		@Test
		void runsEveryCastOfABurst() {
			keepingTheConnection(this.shop, "[erpc:cast(G, 'Calc', note, [N]) || N <- lists:seq(1, 2000)], "
					+ "rpc:cast(G, 'Calc', note, [rpc]), erpc:multicast([G], 'Calc', note, [multi])");
			await().atMost(Duration.ofMinutes(1)).until(() -> this.shop.notes.size() == 2002);
			assertThat(this.shop.notes).contains(integer(2000), atom("rpc"), atom("multi")).doesNotHaveDuplicates();
		}

		@Test
		void holdsCastsBackPastTheLimitAndRunsThemAfterTheirNodeHasLeft() {
			try (GatewayNode node = another((limits) -> limits.maxInFlight(10))) {
				this.caller
					.eval(node.in("pong = net_adm:ping(G), [erpc:cast(G, 'Calc', gated, []) || _ <- lists:seq(1, 15)], "
							+ "pong = net_adm:ping(G), disconnect_node(G)"));
				await().during(Duration.ofMillis(200)).until(() -> node.started.get() == 10);
				this.caller.eval(node
					.in("pong = net_adm:ping(G), [erpc:cast(G, 'Calc', gated, []) || _ <- lists:seq(1, 500)], ok"));
				await().during(Duration.ofMillis(200)).until(() -> node.started.get() == 20);
				node.gate.complete(null);
				await().atMost(Duration.ofMinutes(1)).until(() -> node.started.get() == 515);
			}
		}

		@Test
		void logsACastThatItRefusesSinceNobodyIsTold() {
			try (GatewayLog log = new GatewayLog()) {
				keepingTheConnection(this.shop, "erpc:cast(G, 'Admin', note, [1])");
				assertThat(log.awaitMessageWith("no access to the module Admin")).contains("caller@127.0.0.1");
			}
		}

		@Test
		void carriesLargeTermsBothWays() {
			assertThat(eval("T = {rand:bytes(8000000), lists:seq(1, 100000)}, erpc:call(G, 'Calc', echo, [T]) =:= T"))
				.isEqualTo(atom("true"));
		}

		@Test
		void aTermPastTheLimitsFailsOnlyItsOwnCall() {
			try (GatewayNode small = another(
					(limits) -> limits.message(Limits.builder().maxMessageSize(10_000).maxDepth(20).build()))) {
				assertThat(keepingTheConnection(small, """
						Deep = lists:foldl(fun(_, T) -> {T} end, x, lists:seq(1, 50)),
						{anybody, G} ! rand:bytes(3000000),
						[Code(fun() -> erpc:call(G, 'Calc', echo, [T]) end) || T <- [rand:bytes(3000000), Deep]]
						++ [is_integer(Code(fun() -> erpc:call(G, 'Calc', zeros, [20000]) end))]"""))
					.isEqualTo(erl("[413, 413, true]"));
			}
		}

		@Test
		void aCallWithoutRoomFailsOnlyItself() {
			try (GatewayNode small = another((limits) -> limits.maxBuffered(200_000))) {
				assertThat(keepingTheConnection(small,
						"Code(fun() -> erpc:call(G, 'Calc', echo, [rand:bytes(1000000)]) end)"))
					.isEqualTo(integer(503));
			}
		}

		@Test
		void runsCallsSideBySideUpToTheLimitAndLetsTheRestWait() {
			try (GatewayNode node = another((limits) -> limits.maxInFlight(50))) {
				CompletableFuture<Term> answers = CompletableFuture.supplyAsync(() -> this.caller.eval(node.in("""
						Requests = [erpc:send_request(G, 'Calc', gated, []) || _ <- lists:seq(1, 1000)],
						pong = net_adm:ping(G),
						length([ok = erpc:receive_response(Request) || Request <- Requests])""")),
						(task) -> new Thread(task).start());
				await().atMost(Duration.ofMinutes(1)).until(() -> node.started.get() >= 50);
				await().during(Duration.ofMillis(200)).until(() -> node.started.get() == 50);
				node.gate.complete(null);
				assertThat(answers.join()).isEqualTo(integer(1000));
			}
		}

		@Test
		void cancelsACallWhoseCallerHasTimedOutDiedOrDisconnected() {
			try (GatewayNode node = another(UnaryOperator.identity())) {
				// After the ping the caller has the pids, without which it would tell
				// nobody.
				assertThat(keepingTheConnection(node, """
						Requests = [erpc:send_request(G, 'Calc', gated, []) || _ <- [1, 2]], pong = net_adm:ping(G),
						[try erpc:receive_response(Request, 10) catch error:Why -> Why end || Request <- Requests]"""))
					.isEqualTo(erl("[{erpc, timeout}, {erpc, timeout}]"));
				await().until(() -> node.cancelled.get() == 2);
				this.caller.eval(node.in("register(one, spawn(erpc, call, [G, 'Calc', gated, []])), "
						+ "spawn(rpc, call, [G, 'Calc', gated, []])"));
				await().until(() -> node.started.get() == 4);
				this.caller.eval(node.in("pong = net_adm:ping(G), exit(whereis(one), kill)"));
				await().until(() -> node.cancelled.get() == 3);
				this.caller.eval(node.in("disconnect_node(G)"));
				await().until(() -> node.cancelled.get() == 4);
			}
		}

		@Test
		void neverStartsAWaitingCallWhoseCallerHasGivenUp() {
			try (GatewayNode node = another((limits) -> limits.maxInFlight(1))) {
				keepingTheConnection(node, """
						First = erpc:send_request(G, 'Calc', gated, []),
						Second = erpc:send_request(G, 'Calc', note, [late]),
						pong = net_adm:ping(G),
						[catch erpc:receive_response(Request, 0) || Request <- [Second, First]]""");
				assertThat(node.notes).isEmpty();
			}
		}

		@Test
		void answersWhatHasArrivedAtACleanStopAndThenIsDown() {
			try (GatewayNode node = another(UnaryOperator.identity())) {
				CompletableFuture<Term> outcome = CompletableFuture.supplyAsync(() -> this.caller.eval(node.in("""
						monitor_node(G, true),
						Result = erpc:call(G, 'Calc', gated, []),
						receive {nodedown, G} -> {Result, net_adm:ping(G)} end""")),
						(task) -> new Thread(task).start());
				await().atMost(Duration.ofMinutes(1)).until(() -> node.started.get() == 1);
				CompletableFuture<Void> drained = node.gateway.drain(Duration.ofMinutes(1)).toFuture();
				await().until(() -> !node.listener.isRunning());
				node.gate.complete(null);
				assertThat(outcome.join()).isEqualTo(erl("{ok, pang}"));
				drained.join();
				node.gateway.resume();
				node.listener.start();
				assertThat(this.caller.eval(node.in("net_adm:ping(G)"))).isEqualTo(atom("pong"));
			}
		}

		@Test
		void throttlesWrongCookiesLikeFailedLogins() {
			try (GatewayLog log = new GatewayLog();
					GatewayNode node = another((limits) -> limits.loginFailureRate(new Rate(2, Duration.ofHours(1))))) {
				assertThat(this.caller.eval(node.in("""
						[begin erlang:set_cookie(G, Cookie), Answer = net_adm:ping(G), disconnect_node(G), Answer end
						 || Cookie <- [biscuit, crumb, biscuit, crumb, biscuit]]""")))
					.isEqualTo(erl("[pong, pang, pong, pang, pang]"));
				assertThat(log.awaitMessageWith("another cookie")).contains("caller@127.0.0.1")
					.doesNotContain("crumb", "biscuit");
			}
		}

		@Test
		void isCalledByAShortNameAndAnswersTicks() {
			try (GatewayNode node = new GatewayNode("short@localhost", this.epmdPort);
					ErlangNode hasty = ErlangNode.erlang(this.erl, "hasty@localhost", this.epmdPort, "-kernel",
							"net_ticktime", "2")) {
				assertThat(hasty.eval(node.in("""
						pong = net_adm:ping(G), monitor_node(G, true),
						receive {nodedown, G} -> down after 3200 -> erpc:call(G, 'Vault', who, []) end""")))
					.isEqualTo(erl("{'Vault', hasty@localhost}"));
			}
		}

		@Test
		void isCalledOverIpv6() {
			InetAddress loopback = NetUtil.LOCALHOST6;
			try (GatewayNode node = new GatewayNode("six@::1", this.epmdPort, UnaryOperator.identity(),
					(listener) -> listener.address(loopback));
					ErlangNode six = ErlangNode.erlang(this.erl, "sixth@::1", this.epmdPort)) {
				assertThat(six.eval(node.in("erpc:call(G, 'Vault', who, [])")))
					.isEqualTo(erl("{'Vault', 'sixth@::1'}"));
			}
		}

		@Test
		void isCalledOnItsPortWithoutEpmdByANodeThatAsksForAName() {
			try (ErlangNode nameless = ErlangNode.erlang(this.erl, "undefined@127.0.0.1", ServerProcess.freePort(),
					"-erl_epmd_port", this.shop.listener.port(), "-dist_listen", "false")) {
				assertThat(nameless.eval(this.shop
					.in("""
							true = net_kernel:connect_node(G), {_, Name} = erpc:call(G, 'Vault', who, []), Name =:= node()""")))
					.isEqualTo(atom("true"));
			}
		}

		@Test
		void isCalledOverTlsByANodeWithACertificate() throws IOException {
			SslContext tls = keys.server();
			try (GatewayLog log = new GatewayLog();
					GatewayNode node = new GatewayNode("secure@localhost", this.epmdPort, UnaryOperator.identity(),
							(listener) -> listener.tls(() -> tls.newEngine(ByteBufAllocator.DEFAULT)));
					GatewayNode plain = new GatewayNode("plain@localhost", this.epmdPort);
					ErlangNode trusted = ErlangNode.erlang(this.erl, "trusted@localhost", this.epmdPort, keys.flags());
					ErlangNode withoutTls = ErlangNode.erlang(this.erl, "unencrypted@localhost", this.epmdPort);
					BertClient stranger = BertClient.builder()
						.address("erlang://secure@localhost:" + node.listener.port())
						.cookie(ErlangNode.COOKIE)
						.sslContext(keys.client(false))
						.build()) {
				assertThat(trusted.eval(node.in("T = rand:bytes(1000000), erpc:call(G, 'Calc', echo, [T]) =:= T")))
					.isEqualTo(atom("true"));
				assertThatExceptionOfType(BertConnectionException.class)
					.isThrownBy(() -> stranger.blocking().call("Calc", "who"));
				assertThat(log.awaitMessageWith("certificate")).contains("The handshake of a node at 127.0.0.1");
				assertThat(withoutTls.eval(node.in("net_adm:ping(G)"))).isEqualTo(atom("pang"));
				assertThat(log.awaitMessageWith("does not use TLS distribution")).contains("127.0.0.1");
				assertThat(trusted.eval(plain.in("net_adm:ping(G)"))).isEqualTo(atom("pang"));
				assertThat(log.awaitMessageWith("uses TLS distribution")).contains("127.0.0.1");
			}
		}

	}

}
