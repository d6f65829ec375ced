package io.bertgateway.rpc.server;

import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Logger;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.RawClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What the caller and the log learn of a function's failure. */
class FailureReportTests {

	private static final RpcModule DATABASE = (name, arity) -> (call) -> {
		SQLException failure = new SQLSyntaxErrorException("select password_hash from account");
		return Mono.error(name.equals("wrapped") ? new IllegalStateException(failure) : failure);
	};

	@ParameterizedTest
	@CsvSource({ "MESSAGE, query, java.sql.SQLSyntaxErrorException, The function failed \\(log id \\w{8}\\)",
			"MESSAGE, wrapped, java.lang.IllegalStateException, The function failed \\(log id \\w{8}\\)",
			"BACKTRACE, query, java.sql.SQLSyntaxErrorException, select password_hash from account" })
	void showsSqlOnlyWithABacktrace(ErrorDetail detail, String function, String className, String message)
			throws Exception {
		try (TestGateway server = new TestGateway((builder) -> builder.errorDetail(detail).module("t", DATABASE))) {
			TupleTerm error = server.connect().call("{call,t," + function + ",[]}").asTuple().get(1).asTuple();
			assertThat(error.get(2).asBinary().text()).isEqualTo(className);
			assertThat(error.get(3).asBinary().text()).matches(message);
		}
	}

	@Test
	void aFloodOfOneFailureHidesNoOther() throws Exception {
		Queue<String> lines = new ConcurrentLinkedQueue<>();
		Logger logger = Logger.getLogger(Gateway.class.getName());
		logger.setFilter((line) -> !lines.add(line.getMessage()));
		try (TestGateway server = new TestGateway(
				(builder) -> builder.module("db", DATABASE).publicModules("t", "db").module("t", DATABASE))) {
			RawClient client = server.connect();
			// Names that no module declares share one allowance.
			for (int i = 0; i < 1000; i++) {
				client.send("{call,t,f" + i + ",[]}");
			}
			client.send("{call,db,query,[]}");
			for (int i = 0; i <= 1000; i++) {
				client.expectError("user 601");
			}
			await().untilAsserted(() -> assertThat(lines).anyMatch((line) -> line.startsWith("db.query/0 failed")));
			assertThat(lines).hasSizeLessThan(1000);
		}
		finally {
			logger.setFilter(null);
		}
	}

}
