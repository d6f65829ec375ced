package io.bertgateway.rpc.server;

import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** "No such function" names what the caller probably meant. */
class SuggestionTests {

	private static String detailOf(String module, String function) {
		RpcModule listed = FunctionList.of(List.of("find_user/1", "find_user/2", "delete_all/0", "sum/2"))
			.restrict((name, arity) -> (call) -> Mono.empty());
		try (Gateway gateway = Gateway.builder()
			.module("open", listed)
			.module("closed", listed)
			.publicModules("open")
			.build()) {
			return RawClient.detailOf(
					gateway
						.converse(Identity.ANONYMOUS, Dialect.ERLANG,
								Mono.just(erl("{call," + module + "," + function + ",[]}")))
						.blockLast());
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			sum       | ; did you mean sum/2?
			findUser  | ; did you mean find_user/1 or find_user/2?
			delete_al | ; did you mean delete_all/0?
			purge     | ''
			""")
	void suggestsANearNameOrArity(String function, String hint) {
		assertThat(detailOf("open", function)).isEqualTo("No such function open." + function + "/0" + hint);
	}

	@Test
	void showsNothingOfAClosedModule() {
		assertThat(detailOf("closed", "findUser")).isEqualTo("The module closed needs a login");
	}

}
