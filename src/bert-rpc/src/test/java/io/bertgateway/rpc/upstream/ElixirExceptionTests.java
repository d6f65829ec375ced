package io.bertgateway.rpc.upstream;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.Started;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static org.assertj.core.api.Assertions.assertThat;

/** Elixir compares what it rescues through a gateway with what it rescues directly. */
@TestInstance(Lifecycle.PER_CLASS)
class ElixirExceptionTests {

	@AutoClose
	private final Started started = new Started();

	private final Map<ErrorDetail, Integer> ports = new EnumMap<>(ErrorDetail.class);

	private BertClient node;

	@BeforeAll
	void start() throws IOException {
		ErlangProcess vm = this.started.keep(this.started.keep(ErlangProcess.epmd())
			.elixirNode("faults@127.0.0.1", "biscuit", Files.readString(Peer.script("exceptions.exs"))));
		this.node = this.started
			.keep(BertClient.builder().address("erlang://faults@127.0.0.1:" + vm.port()).cookie("biscuit").build());
		BertClient upstream = this.started.keep(BertClient.builder()
			.address("127.0.0.1:" + this.node.blocking().call("Elixir.Old", "serve"))
			.dialect(Dialect.BERTGATE)
			.keepAlive(false)
			.build());
		for (ErrorDetail detail : ErrorDetail.values()) {
			Gateway gateway = this.started.keep(Gateway.builder()
				.module("node",
						RemoteModule.builder(this.node, "Elixir.Faults")
							.functions(FunctionList.of(List.of("run")))
							.build())
				.module("upstream", RemoteModule.builder(upstream, "Faults").build())
				.publicModules("node", "upstream")
				.errorDetail(detail)
				.build());
			this.ports.put(detail,
					gateway.listener()
						.address(InetAddress.getLoopbackAddress())
						.port(0)
						.dialect(Dialect.BERTGATE)
						.build()
						.start()
						.port());
		}
	}

	private Rescued rescue(ErrorDetail detail, String module, String fault) {
		TupleTerm result = this.node.blocking()
			.call("Elixir.Old", "compare", integer(this.ports.get(detail)), atom(module), atom(fault))
			.asTuple();
		assertThat(result.get(0)).as("the module from the %s at %s", module, detail).isEqualTo(result.get(1));
		Rescued rescued = new Rescued(result.get(2).isAtom("true"), result.get(3).asBinary().text(),
				result.get(4).asBinary().text());
		assertThat(rescued.message()).doesNotContain("while retrieving Exception.message");
		return rescued;
	}

	@ParameterizedTest
	@ValueSource(strings = { "fetch", "field", "update", "own", "plain", "match", "branch", "clause", "condition",
			"divide", "argument", "not_a_map", "not_a_function", "not_a_boolean", "arity", "undefined", "protocol",
			"erlang" })
	void anExceptionKeepsItsModuleAndShowsWhatTheSettingAllows(String fault) {
		assertThat(rescue(ErrorDetail.MESSAGE, "upstream", fault)).matches(Rescued::same);
		assertThat(rescue(ErrorDetail.NONE, "upstream", fault).fields()).doesNotContain("s3cret", "no good")
			.contains("log id");
		assertThat(rescue(ErrorDetail.MESSAGE, "node", fault).fields()).doesNotContain("s3cret").contains("log id");
		assertThat(rescue(ErrorDetail.NONE, "node", fault).fields()).doesNotContain("s3cret", "no good")
			.contains("log id");
		Rescued whole = rescue(ErrorDetail.BACKTRACE, "node", fault);
		// Elixir words the message of a badarg by calling code on the node.
		assertThat(whole).matches((rescued) -> rescued.same() || fault.equals("argument"));
	}

	@Test
	void aNodesMessageIsShownByDefault() {
		assertThat(rescue(ErrorDetail.MESSAGE, "node", "plain").message()).startsWith("no good (log id ");
	}

	private record Rescued(boolean same, String message, String fields) {
	}

}
