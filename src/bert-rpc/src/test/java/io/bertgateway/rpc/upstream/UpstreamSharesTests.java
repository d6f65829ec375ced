package io.bertgateway.rpc.upstream;

import java.io.IOException;
import java.net.InetAddress;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.SampleGateway;
import io.bertgateway.rpc.testing.Started;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Guests flood a public upstream that runs eight calls at once, with eight in line. */
class UpstreamSharesTests {

	@AutoClose
	private final Started started = new Started();

	@ParameterizedTest
	@CsvSource({ "false, 8, 1", "true, 2, 4" })
	void guestsLeavePlacesForThoseWhoLogIn(boolean multiplex, int connections, int inFlight) throws IOException {
		SampleGateway back = this.started.keep(new SampleGateway((gateway) -> gateway));
		BertClient client = this.started.keep(BertClient.builder()
			.address("127.0.0.1:" + listen(back))
			.multiplex(multiplex)
			.maxConnections(connections)
			.maxInFlight(inFlight)
			.maxQueued(8)
			.build());
		SampleGateway front = this.started.keep(new SampleGateway(
				(gateway) -> gateway.module("up", RemoteModule.builder(client, "t").build()).publicModules("up")));
		int port = listen(front);
		RawClient guest = front.keep(RawClient.tcp(port));
		flood(guest, 0);
		await().untilAtomic(back.started, (count) -> assertThat(count).isEqualTo(6));
		flood(guest, 6);
		assertThat(guest.call("{mux,12,{call,up,gated,[]}}")).asString().startsWith("{mux,12,{error,{server,503,");
		guest.send("{mux,13,{cast,up,note,[late]}}").expect("{mux,13,{noreply}}");
		assertThat(front.gateway.statistics().shortages().get("clients.max-connections")).isPositive();

		front.keep(RawClient.tcp(port))
			.send("{call,'Auth',auth,[good]}", "{call,up,ping,[]}")
			.expect("{reply,ok}", "{reply,pong}");
		assertThat(back.started).hasValue(6);

		guest.send("{mux,0,{cancel}}");
		await().untilAtomic(back.started, (count) -> assertThat(count).isEqualTo(7));
		back.gate.complete(null);
		for (int i = 0; i < 11; i++) {
			assertThat(guest.receive()).asString().endsWith(",{reply,ok}}");
		}
		await().untilAsserted(() -> assertThat(back.notes).containsExactly(Term.atom("late")));
	}

	private static void flood(RawClient guest, int firstId) throws IOException {
		for (int id = firstId; id < firstId + 6; id++) {
			guest.send("{mux," + id + ",{call,up,gated,[]}}");
		}
	}

	private static int listen(SampleGateway server) {
		return server.gateway.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
	}

}
