package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;

import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProxyException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.BertUserException;
import io.bertgateway.rpc.testing.EchoLoad;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

/** The client against Erlang and Elixir nodes. */
class NodeTests {

	private static final String SHOP = """
			defmodule Shop do
			  def echo(term), do: term
			  def order(sku), do: %{sku: sku, paid: true, note: nil}
			  def fail, do: raise(ArgumentError, "out of stock")
			end
			""";

	private static ErlangProcess epmd;

	private static ErlangProcess node;

	private static BertClient client;

	@BeforeAll
	static void start() {
		epmd = ErlangProcess.epmd();
		node = epmd.erlangNode("plain@localhost", "biscuit");
		client = to("plain@localhost").build();
	}

	@AfterAll
	static void stop() throws Exception {
		for (AutoCloseable started : new AutoCloseable[] { client, node, epmd }) {
			if (started != null) {
				started.close();
			}
		}
	}

	private static BertClient.Builder to(String name) {
		return BertClient.builder()
			.address("erlang://" + name)
			.cookie("biscuit")
			.epmdPort(epmd.port())
			.connectTimeout(Duration.ofSeconds(20));
	}

	private static Term call(String module, String function, String arguments) {
		return client.blocking().call(BertRequest.of(module, function, erl("[" + arguments + "]").asList().elements()));
	}

	private static BertError errorOf(String module, String function, String arguments) {
		return catchThrowableOfType(BertRpcException.class, () -> call(module, function, arguments)).error();
	}

	@Test
	void callsCastsAndSubscribes() {
		assertThat(call("maps", "put", "'ключ', [1.5, <<1:3>> | x], #{}"))
			.isEqualTo(erl("#{'ключ' => [1.5, <<1:3>> | x]}"));
		assertThat(call("erlang", "hd", "[{badrpc, timeout}]")).isEqualTo(erl("{badrpc, timeout}"));
		client.blocking().cast("persistent_term", "put", atom("cast"), integer(1));
		await().until(() -> call("persistent_term", "get", "cast, 0").equals(integer(1)));
		assertThat(client.subscribe(BertRequest.of("erlang", "node").info("ignored")).collectList().block())
			.containsExactly(atom("plain@localhost"));
	}

	@Test
	void isHiddenAndLeavesOutputOnTheNode() {
		assertThat(call("erlang", "nodes", "")).isEqualTo(list());
		assertThat(call("erlang", "nodes", "hidden").toString()).contains("bert_gateway_");
		assertThat(call("io", "format", "\"hello~n\"")).isEqualTo(atom("ok"));
	}

	@Test
	void skipsEpmdWithAPort() {
		try (BertClient direct = to("plain@127.0.0.1:" + node.port()).epmdPort(ServerProcess.freePort()).build()) {
			assertThat(direct.blocking().call("erlang", "node")).isEqualTo(atom("plain@localhost"));
		}
	}

	@Test
	void reportsWhatTheFunctionRaised() {
		assertThat(errorOf("erlang", "throw", "ball")).isEqualTo(BertError.user(601, "throw", "ball"));
		assertThat(errorOf("erlang", "exit", "normal")).isEqualTo(BertError.user(601, "exit", "normal"));
		BertError error = errorOf("lists", "nth", "0, [password]");
		assertThat(List.of(error.code(), error.className(), error.detail()))
			.isEqualTo(List.of(601, "error", "function_clause"));
		assertThat(error.backtrace().get(0)).matches("lists:nth/2 \\(lists.erl:\\d+\\)");
		assertThat(errorOf("lists", "nope", "1"))
			.isEqualTo(BertError.server(2, "The node has no function lists:nope/1"));
		assertThat(errorOf("erlang", "apply", "lists, nope, []").type()).isEqualTo("user");
	}

	@Test
	void reportsAProcessThatWasKilled() {
		Term tokens = call("erl_scan", "string", "\"exit(self(), kill), timer:sleep(9000).\"").asTuple().get(1);
		Term expressions = call("erl_parse", "parse_exprs", tokens.toString()).asTuple().get(1);
		assertThat(errorOf("erl_eval", "exprs", expressions + ", []")).isEqualTo(BertError.user(601, "exit", "killed"));
	}

	@Test
	void runsCallsSideBySideAndDropsLateAnswers() {
		Disposable slow = client.call("timer", "sleep", atom("infinity")).onErrorComplete().subscribe();
		assertThatExceptionOfType(BertTimeoutException.class).isThrownBy(() -> client.blocking()
			.call(BertRequest.of("timer", "sleep", integer(400)).timeout(Duration.ofMillis(20))));
		assertThat(Flux.range(0, 2000)
			.flatMapSequential((i) -> client.call("erlang", "abs", integer(-i)))
			.collectList()
			.block()).isEqualTo(IntStream.range(0, 2000).mapToObj(Term::integer).toList());
		assertThat(client.status().get(0).connections()).isOne();
		slow.dispose();
	}

	@Test
	void aResultPastTheLimitsFailsOnlyItsOwnCall() {
		try (BertClient small = to("plain@localhost")
			.limits(Limits.builder().maxMessageSize(10_000).maxTerms(500).build())
			.build()) {
			CompletableFuture<?> beside = small.call("timer", "sleep", integer(500)).toFuture();
			assertThatExceptionOfType(BertProxyException.class)
				.isThrownBy(() -> small.blocking().call("binary", "copy", binary("x"), integer(3_000_000)))
				.withMessageContaining("max-message-size");
			assertThatExceptionOfType(BertProxyException.class)
				.isThrownBy(() -> small.blocking().call("lists", "duplicate", integer(600), atom("a")));
			assertThatExceptionOfType(LimitExceededException.class)
				.isThrownBy(() -> small.blocking().call("erlang", "size", binary(new byte[20_000])));
			assertThat(beside.join()).isEqualTo(atom("ok"));
		}
	}

	@Test
	void theNodeCanRunNothingHere() {
		call("erlang", "node", "");
		await().until(() -> call("erlang", "nodes", "hidden").asList().size() == 1);
		Term us = call("erlang", "nodes", "hidden").asList().get(0);
		assertThat(call("rpc", "call", us + ", os, getpid, [], 20000").toString()).startsWith("{badrpc,")
			.doesNotContain("timeout");
		assertThat(errorOf("gen_server", "call", "{rex, " + us + "}, hello, 20000").detail()).startsWith("{noproc,");
		assertThat(call("erlang", "nodes", "hidden")).isEqualTo(list(us));
	}

	@Test
	void answersTicks() {
		try (ErlangProcess hasty = epmd.erlangNode("hasty@localhost", "biscuit", "-kernel", "net_ticktime", "2");
				BertClient idle = to("hasty@localhost:" + hasty.port()).build()) {
			assertThat(idle.blocking().call("timer", "sleep", integer(3500))).isEqualTo(atom("ok"));
		}
	}

	@Test
	void saysWhyItCannotConnect() {
		Map<String, BertClient.Builder> mistakes = Map.of("refused the cookie", to("plain@localhost").cookie("crumb"),
				"EPMD knows no node named 'absent'", to("absent@localhost"), "no EPMD answers",
				to("plain@localhost").epmdPort(ServerProcess.freePort()), "is not EPMD",
				to("plain@localhost").epmdPort(node.port()));
		mistakes.forEach((message, builder) -> {
			try (BertClient mistaken = builder.build()) {
				assertThatExceptionOfType(BertConnectionException.class)
					.isThrownBy(() -> mistaken.blocking().call("erlang", "node"))
					.withMessageContaining(message)
					.withMessageNotContaining("crumb")
					.matches((failure) -> !failure.mayHaveRun());
			}
		});
	}

	@Test
	void followsAnErlangNodeThroughARestartUnderLoad() {
		restartUnderLoad(() -> epmd.erlangNode("busy@127.0.0.1", "biscuit"), "busy@127.0.0.1", "erlang", "abs",
				(busy) -> assertThat(busy.call("erlang", "node")).isEqualTo(atom("busy@127.0.0.1")));
	}

	@Test
	void followsAnElixirNodeThroughARestartUnderLoad() {
		restartUnderLoad(() -> epmd.elixirNode("shop@127.0.0.1", "biscuit", SHOP), "shop@127.0.0.1", "Elixir.Shop",
				"echo", (shop) -> {
					assertThat(shop.call("Elixir.Shop", "order", binary("tea")))
						.isEqualTo(erl("#{sku => <<\"tea\">>, paid => true, note => nil}"));
					assertThatExceptionOfType(BertUserException.class)
						.isThrownBy(() -> shop.call("Elixir.Shop", "fail"))
						.withMessage("user 601 Elixir.ArgumentError: out of stock");
					try (BertClient stranger = to("shop@127.0.0.1").cookie("crumb").build()) {
						assertThat(stranger.check().block()).singleElement()
							.extracting(AddressStatus::failure)
							.asString()
							.contains("refused the cookie");
					}
				});
	}

	private static void restartUnderLoad(Supplier<ErlangProcess> starter, String name, String module, String echo,
			Consumer<BlockingBertClient> afterwards) {
		ErlangProcess first = starter.get();
		// A node is reachable a moment before it has loaded its code.
		try (first;
				BertClient busy = to(name).maxBackoff(Duration.ofMillis(200)).build();
				EchoLoad load = new EchoLoad((term) -> busy.call(module, echo, term),
						(failure) -> failure instanceof BertConnectionException
								|| failure instanceof BertServerException)) {
			load.awaitProgress();
			first.close();
			ErlangProcess second = starter.get();
			try (second) {
				load.awaitProgress();
				afterwards.accept(busy.blocking());
			}
		}
	}

}
