package io.bertgateway.rpc.node;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.internal.protocol.ErrorReader;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.NodeKeys;
import io.bertgateway.rpc.upstream.RemoteModule;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** A gateway that calls nodes, of the oldest release that we support and the newest. */
class InFrontOfANodeTests {

	private static final Term POINT = new RecordTerm(atom("shapes"), atom("point"), 1,
			Term.mapOf(atom("x"), integer(1), atom("y"), integer(2)));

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
		void aTermThatTheReleaseCannotReadFailsOnlyItsOwnCall() {
			CompletableFuture<Term> beside = this.client.call("timer", "sleep", integer(300)).toFuture();
			assertThat(errorOf(ErrorDetail.MESSAGE, "Shop", "echo", list(POINT)))
				.isEqualTo(BertError.server(422, "Shop.echo/1: a native record needs a node of OTP 29 or later"));
			assertThat(errorOf(ErrorDetail.MESSAGE, "Shop", "echo", erl("#{a => 1, {-0.0} => 2}")).detail())
				.contains("-0.0 in a map's key");
			Term harmless = erl("#{a => -0.0, {b} => [-0.0, #{}], c => -0.0}");
			assertThat(ask(ErrorDetail.MESSAGE, "Shop", "echo", harmless)).isEqualTo(tuple(atom("reply"), harmless));
			assertThat(beside.join()).isEqualTo(atom("ok"));
		}

	}

	@Nested
	class Newest extends Cases {

		Newest() {
			super(Peer.NEWEST_ERL, Peer.NEWEST_ELIXIR);
		}

		@Test
		void nativeRecordsTravelBothWays() {
			this.node.load("""
					-module(shapes). -export([corner/0, x/1]). -export_record([point]). -record #point{x, y}.
					corner() -> #point{x = 1, y = 2}.
					x(#point{x = X}) -> X.
					""");
			assertThat(this.client.blocking().call("shapes", "corner")).isEqualTo(POINT);
			assertThat(this.client.blocking().call("shapes", "x", POINT)).isEqualTo(integer(1));
			assertThat(ask(ErrorDetail.MESSAGE, "Shop", "echo", list(POINT)))
				.isEqualTo(tuple(atom("reply"), list(POINT)));
		}

	}

	@TestInstance(TestInstance.Lifecycle.PER_CLASS)
	@SuppressWarnings("NullAway.Init")
	abstract static class Cases {

		private final Peer erl;

		private final Peer elixir;

		private ErlangProcess epmd;

		ErlangNode node;

		BertClient client;

		Cases(Peer erl, Peer elixir) {
			this.erl = erl;
			this.elixir = elixir;
		}

		@BeforeAll
		void start() {
			this.epmd = ErlangProcess.epmd();
			this.node = ErlangNode.elixir(this.elixir, "shop@127.0.0.1", this.epmd.port());
			this.node.evalElixir("""
					defmodule Shop do
					  def echo(term), do: term
					  def run(code), do: Code.eval_string(code, state: %{api_key: "sk-123"}, list: [password: "sk-123"])
					end
					:ok""");
			this.client = to("shop@127.0.0.1").build();
		}

		@AfterAll
		void stop() throws Exception {
			for (AutoCloseable started : new AutoCloseable[] { this.client, this.node, this.epmd }) {
				if (started != null) {
					started.close();
				}
			}
		}

		private BertClient.Builder to(String name) {
			return BertClient.builder()
				.address("erlang://" + name)
				.cookie(ErlangNode.COOKIE)
				.epmdPort(this.epmd.port())
				.connectTimeout(Duration.ofSeconds(30));
		}

		Term ask(ErrorDetail detail, String module, String function, Term argument) {
			try (Gateway gateway = Gateway.builder()
				.module("Shop",
						RemoteModule.builder(this.client, "Elixir.Shop")
							.functions(FunctionList.of(List.of("run", "echo")))
							.build())
				.module("Bean",
						(name, arity) -> (call) -> this.client.call("Elixir.Shop", name, call.arguments().get(0))
							.map(BertResult::of))
				.publicModules("Shop", "Bean")
				.errorDetail(detail)
				.build()) {
				return requireNonNull(gateway
					.converse(Identity.ANONYMOUS, Dialect.ERLANG,
							Mono.just(tuple(atom("call"), atom(module), atom(function), list(argument))))
					.blockLast());
			}
		}

		BertError errorOf(ErrorDetail detail, String module, String function, Term argument) {
			Term answer = ask(detail, module, function, argument);
			assertThat(answer.asTuple().get(1).asTuple().size()).isEqualTo(5);
			return requireNonNull(ErrorReader.read(answer));
		}

		@ParameterizedTest
		@CsvSource(delimiter = '|', quoteCharacter = '`',
				textBlock = """
						Keyword.fetch!(list, :user) | Elixir.KeyError | Elixir.KeyError
						Keyword.validate!(list, [:user]) | Elixir.ArgumentError | unknown keys ...
						raise "out of stock: #{inspect(state)}" | Elixir.RuntimeError | out of stock: ...
						Date.from_iso8601!(state.api_key) | Elixir.ArgumentError | cannot parse ...
						{:ok, _} = state | error | badmatch
						throw({:error, {:denied, state}}) | throw | {error,denied}
						throw(state) | throw | a map
						exit(state.api_key) | exit | a binary
						{:ok, p} = Agent.start(fn -> state end); Agent.get(p, &Keyword.fetch!([s: &1], :x)) | exit | Elixir.KeyError
						{:ok, p} = Agent.start_link(fn -> state end); Agent.get(p, &({:ok, _} = &1)) | exit | badmatch
						GenServer.call(:absent, state) | exit | noproc
						""")
		void aCrashShowsItsDataToTheLogAlone(String code, String className, String reason) {
			try (GatewayLog log = new GatewayLog()) {
				BertError error = errorOf(ErrorDetail.MESSAGE, "Shop", "run", binary(code));
				String id = error.detail().replaceFirst(".*\\(log id (\\w+)\\)$", "$1");
				assertThat(error).isEqualTo(BertError.user(601, className, reason + " (log id " + id + ")"));
				assertThat(log.awaitMessageWith(id)).contains("Shop.run/1", "sk-123");
			}
		}

		@Test
		void theDetailOfACrashFollowsTheSetting() {
			Term code = binary("Keyword.fetch!(list, :user)");
			assertThat(errorOf(ErrorDetail.NONE, "Shop", "run", code).detail())
				.startsWith("The function failed (log id");
			BertError whole = errorOf(ErrorDetail.BACKTRACE, "Shop", "run", code);
			assertThat(whole.detail()).contains("sk-123", "log id");
			assertThat(whole.backtrace()).isNotEmpty();
			assertThat(errorOf(ErrorDetail.MESSAGE, "Shop", "run", binary("raise \"it's sold out\"")).detail())
				.startsWith("it's sold out (log id");
		}

		@Test
		void aCrashThatABeanLetsThroughIsAsPrivate() {
			assertThat(errorOf(ErrorDetail.MESSAGE, "Bean", "run", binary("{:ok, _} = state")).detail())
				.startsWith("badmatch (log id");
		}

		@Test
		void answersTheNodesSignalsAndKeepsItsCalls() {
			CompletableFuture<Term> inFlight = this.client.call("timer", "sleep", integer(500)).toFuture();
			Term us = this.client.blocking().call("erlang", "nodes", atom("hidden")).asList().get(0);
			assertThat(this.node.eval("""
					Us = %s,
					{net_adm:ping(Us), element(1, element(2, catch gen_server:call({net_kernel, Us}, hello, infinity))),
					 rpc:call(Us, os, getpid, []), nodes(hidden) == [Us]}""".formatted(us)))
				.isEqualTo(erl("{pong, noproc, {badrpc, notsup}, true}"));
			assertThat(inFlight.join()).isEqualTo(atom("ok"));
		}

		@Test
		void callsANodeWithAnIpv6Name() {
			try (ErlangNode six = ErlangNode.erlang(this.erl, "six@::1", this.epmd.port());
					BertClient toSix = to("six@::1").build()) {
				assertThat(toSix.blocking().call("erlang", "node")).isEqualTo(six.eval("node()"));
			}
		}

		@Test
		void callsANodeOverTls() throws Exception {
			try (ErlangNode secure = ErlangNode.erlang(this.erl, "tls@localhost", this.epmd.port(), keys.flags());
					BertClient trusted = to("tls@localhost").sslContext(keys.client(true)).build()) {
				assertThat(trusted.blocking().call("erlang", "node")).isEqualTo(secure.eval("node()"));
				assertThat(trusted.blocking().call("erlang", "size", binary(new byte[1 << 20])))
					.isEqualTo(integer(1 << 20));
				assertRefused(to("tls@localhost"), "uses TLS distribution");
				assertRefused(to("tls@localhost").sslContext(keys.client(false)), "Cannot connect");
				assertRefused(to("tls@127.0.0.1").sslContext(keys.client(true)), "127.0.0.1 found");
			}
		}

		private static void assertRefused(BertClient.Builder builder, String message) {
			try (BertClient mistaken = builder.build()) {
				assertThatExceptionOfType(BertConnectionException.class)
					.isThrownBy(() -> mistaken.blocking().call("erlang", "node"))
					.withMessageContaining(message);
			}
		}

	}

}
