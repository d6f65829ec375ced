package io.bertgateway.rpc.upstream;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.Started;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Modules that were written for BertGate or Ernie, and now run on an Elixir node. */
class ModulesOnANodeTests {

	private static final String CODE = """
			defmodule BertGate.Modules.Calc do
			  def sum(_auth_data, x, y), do: x + y
			  def whoami(auth_data), do: auth_data
			end
			defmodule :shop do
			  def price(_), do: :native
			  def price_pred(sku), do: sku == :tea
			  def stock(_), do: :native
			  def stock_pred(_, _), do: false
			  def note(key), do: :persistent_term.put(key, :native)
			  def note_pred(key), do: key == :wanted
			  def odd, do: :native
			  def odd_pred, do: :perhaps
			  def broken, do: :native
			  def broken_pred, do: raise(ArgumentError, "no verdict")
			end
			""";

	@AutoClose
	private static final Started started = new Started();

	private static final List<Term> leftToTheNext = new CopyOnWriteArrayList<>();

	private static BertClient node;

	private static Gateway gateway;

	@BeforeAll
	static void start() {
		ErlangProcess vm = started
			.keep(started.keep(ErlangProcess.epmd()).elixirNode("old@127.0.0.1", "biscuit", CODE));
		node = started
			.keep(BertClient.builder().address("erlang://old@127.0.0.1:" + vm.port()).cookie("biscuit").build());
		RpcModule next = (name, arity) -> (call) -> {
			leftToTheNext.addAll(call.arguments());
			return Mono.just(BertResult.of(atom("next")));
		};
		gateway = started.keep(Gateway.builder()
			.module("Calc",
					onNode("Elixir.BertGate.Modules.Calc", "sum/2", "whoami")
						.passAuthData((data, dialect) -> binary(data + " in " + dialect))
						.build())
			.module("shop", onNode("shop", "price", "stock", "note", "odd", "broken").build())
			.module("shop", next)
			.module("alone", onNode("shop", "price").build())
			.module("absent", onNode("absent", "price").build())
			.module("absent", next)
			.module("late", onNode("Elixir.Late", "first", "second").build())
			.publicModules("Calc", "shop", "alone", "absent", "late")
			.build());
	}

	private static RemoteModule.Builder onNode(String module, String... functions) {
		return RemoteModule.builder(node, module).functions(FunctionList.of(List.of(functions)));
	}

	private static Term ask(String packet) {
		return ask(Identity.ANONYMOUS, packet);
	}

	private static Term ask(Identity caller, String packet) {
		return gateway.converse(caller, Dialect.BERTGATE, Mono.just(erl(packet))).blockFirst(Duration.ofSeconds(30));
	}

	private static String errorOf(String packet) {
		Term answer = gateway.converse(Identity.ANONYMOUS, Dialect.ERLANG, Mono.just(erl(packet)))
			.blockFirst(Duration.ofSeconds(30));
		return RawClient.errorOf(answer) + " " + RawClient.detailOf(answer);
	}

	@Test
	void theGatewayAloneSuppliesTheAuthData() {
		Identity ada = Identity.of(() -> "ada", List.of());
		assertThat(ask("{call,'Calc',sum,[5,6]}")).isEqualTo(erl("{reply,11}"));
		assertThat(ask("{call,'Calc',whoami,{bert,nil}}")).isEqualTo(erl("{reply,nil}"));
		assertThat(ask(ada.withAuthData(erl("{role,clerk}")), "{call,'Calc',whoami,[]}"))
			.isEqualTo(erl("{reply,{role,clerk}}"));
		assertThat(ask(ada.withAuthData(7), "{call,'Calc',whoami,[]}")).isEqualTo(erl("{reply,<<\"7 in erlang\">>}"));
		assertThat(errorOf("{call,'Calc',sum,[admin,5,6]}")).startsWith("server 2 ");
		assertThat(errorOf("{call,'Calc',whoami,[admin]}")).startsWith("server 2 ");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			price,[tea]    | native
			price,[coffee] | next
			price,[tea,2]  | next
			stock,[tea]    | native
			""")
	void aPredicateOrAMissingExportLeavesTheCallToTheNextHandler(String call, String handler) {
		assertThat(ask("{call,shop," + call + "}")).isEqualTo(tuple(atom("reply"), atom(handler)));
	}

	@Test
	void aPredicateDecidesForACastToo() {
		assertThat(ask("{cast,shop,note,[unwanted]}")).isEqualTo(erl("{noreply}"));
		await().until(() -> leftToTheNext.contains(atom("unwanted")));
		ask("{cast,shop,note,[wanted]}");
		await().until(() -> noted("wanted"));
		assertThat(noted("unwanted")).isFalse();
		assertThat(leftToTheNext).doesNotContain(atom("wanted"));
	}

	private static boolean noted(String key) {
		return node.blocking().call("persistent_term", "get", atom(key), atom("no")).isAtom("native");
	}

	@Test
	void whatNoHandlerTakesIsAnErrorThatSaysWhy() {
		assertThat(errorOf("{call,alone,price,[coffee]}")).startsWith("server 2 No such function");
		assertThat(errorOf("{call,alone,price_pred,[tea]}")).startsWith("server 2 No such function");
		assertThat(errorOf("{call,absent,price,[tea]}")).isEqualTo("server 2 The node has no function absent:price/1");
		assertThat(errorOf("{call,shop,odd,[]}")).startsWith("proxy 502 odd_pred/0 on the node returned an atom");
		assertThat(errorOf("{call,shop,broken,[]}")).startsWith("user 601 no verdict");
	}

	@Test
	void aFunctionInReloadedCodeIsFoundAtOnce() {
		for (String function : List.of("first", "second")) {
			node.blocking()
				.call("Elixir.Code", "eval_string", binary("defmodule Late do def " + function + ", do: :ok end; :ok"));
			assertThat(ask("{call,late," + function + ",[]}")).isEqualTo(erl("{reply,ok}"));
		}
	}

}
