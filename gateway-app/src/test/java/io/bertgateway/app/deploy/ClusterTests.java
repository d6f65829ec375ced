package io.bertgateway.app.deploy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static org.assertj.core.api.Assertions.assertThat;

// The tests that spend the address's logins or leave a replica dead come last.
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTests {

	private static final int LOGIN_FAILURES_A_MINUTE = 30;

	private static Cluster cluster;

	@BeforeAll
	static void start(@TempDir Path folder) throws Exception {
		cluster = new Cluster(folder);
		cluster.start();
	}

	@AfterAll
	static void stop() {
		cluster.close();
	}

	@Order(1)
	@ParameterizedTest
	@CsvSource({ "/bert/console, 200", "/actuator/prometheus, 404", "/bert/../actuator/prometheus, 400" })
	void keepsTheActuatorBehindTheProxy(String path, int status) throws Exception {
		HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + cluster.webPort + path))
			.version(HttpClient.Version.HTTP_1_1)
			.build();
		assertThat(HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.discarding()).statusCode())
			.isEqualTo(status);
	}

	@Order(2)
	@Test
	void aRateHoldsAcrossBothReplicas() throws IOException {
		try (RawClient first = cluster.connect(false); RawClient second = cluster.connect(false)) {
			List<RawClient> clients = List.of(first, second);
			for (RawClient client : clients) {
				Load.logIn(client, Cluster.PRINCIPALS - 1);
			}
			List<Term> replies = new ArrayList<>();
			long start = System.nanoTime();
			int refused = 0;
			for (int i = 0; refused < 5 * Cluster.RATE && secondsSince(start) < 30; i++) {
				Term answer = clients.get(i % 2).call("{call, 'Ledger', process, []}");
				if (answer.asTuple().get(0).equals(atom("reply"))) {
					replies.add(answer);
				}
				else {
					assertThat(RawClient.errorOf(answer)).isEqualTo("protocol 429");
					refused++;
				}
			}
			assertThat(Set.copyOf(replies)).as("replicas that answered").hasSize(2);
			assertThat(replies).hasSizeBetween(Cluster.RATE, (int) (Cluster.RATE * (1 + secondsSince(start))) + 1);
		}
	}

	@Order(3)
	@Test
	void aRollingRestartAnswersEachCallThatRanAndRunsNoneTwice() throws Exception {
		Set<Long> answered;
		try (Load load = new Load(cluster)) {
			answered = load.answered;
			for (Cluster.Replica replica : cluster.replicas) {
				load.awaitProgress();
				assertThat(load.callersOn(replica.process.pid())).isPositive();
				replica.process.stop();
				assertThat(replica.passesHealthCheck()).isFalse();
				load.awaitProgress();
				replica.restart();
			}
		}
		assertThat(cluster.ledger()).doesNotHaveDuplicates().hasSameElementsAs(answered);
	}

	@Order(4)
	@Test
	void killingAReplicaFailsOnlyItsCallsInFlight() throws Exception {
		Cluster.Replica victim = cluster.replicas.get(0);
		Load load = new Load(cluster);
		long inFlight;
		try (load) {
			load.awaitProgress();
			inFlight = load.callersOn(victim.process.pid());
			victim.process.close();
			load.awaitProgress();
		}
		assertThat(inFlight).isBetween(1L, Cluster.PRINCIPALS - 2L);
		assertThat(load.failed.values()).hasSize((int) inFlight).containsOnly(victim.process.pid());
		assertThat(cluster.ledger()).doesNotHaveDuplicates().containsAll(load.answered);
		victim.restart();
	}

	@Order(5)
	@Test
	void failedLoginsAreThrottledAcrossReplicasAndTransports() throws IOException {
		long start = System.nanoTime();
		int refused = 0;
		for (int attempt = 0; attempt < 3 * LOGIN_FAILURES_A_MINUTE; attempt++) {
			try (RawClient client = cluster.connect(attempt % 3 == 0, "X-Forwarded-For: 127.0.1." + attempt,
					"Forwarded: for=127.0.2." + attempt)) {
				String error = RawClient.errorOf(client.call("{call, 'Auth', auth, [wrong]}"));
				assertThat(error).isIn("protocol 401", "protocol 429");
				refused += error.endsWith("401") ? 1 : 0;
			}
		}
		// A failure is counted after it is answered, so the next attempt may get ahead of
		// it.
		assertThat(refused).isBetween(LOGIN_FAILURES_A_MINUTE,
				(int) (LOGIN_FAILURES_A_MINUTE * (1 + secondsSince(start) / 60)) + 5);
	}

	private static double secondsSince(long start) {
		return (System.nanoTime() - start) / 1e9;
	}

}
