package io.bertgateway.rpc.server;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Wrapped requests and subscriptions. */
class MultiplexingTests {

	private final TestGateway server = TestGateway
		.limited((limits) -> limits.maxInFlight(4).callTimeout(Duration.ofSeconds(20)));

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@Test
	void takesAnyAmountOfCreditButNoNegativeOne() throws Exception {
		RawClient client = this.server.connect()
			.send("{mux,1,{subscribe,t,count,[50000],100000000000000000000000}}", "{mux,1,{more,9223372036854775807}}");
		for (int n = 1; n <= 50_000; n++) {
			assertThat(client.receive()).isEqualTo(tuple(atom("mux"), integer(1), tuple(atom("next"), integer(n))));
		}
		client.expect("{mux,1,{done}}").send("{mux,1,{subscribe,t,count,[1],-1}}").expectError("protocol 400");
	}

	@Test
	void endsAFailedSeriesWithItsError() throws Exception {
		RawClient client = this.server.connect().send("{mux,1,{subscribe,t,breaks,[],9}}").expect("{mux,1,{next,1}}");
		assertThat(client.expectError("user 601")).isEqualTo("broke");
		client.send("{call,t,breaks,[]}").expectError("user 601");
	}

	@Test
	void boundsTheInfoPacketsThatWaitForARequest() throws Exception {
		RawClient client = this.server.connect()
			.send(IntStream.rangeClosed(1, 5)
				.mapToObj((id) -> "{mux," + id + ",{info,priority,[low]}}")
				.toArray(String[]::new));
		client.expectError("protocol 429");
		client.send("{mux,1,{cancel}}", "{mux,1,{call,t,low,[]}}", "{call,t,low,[]}", "{mux,2,{call,t,low,[]}}")
			.expect("{mux,1,{reply,false}}", "{mux,2,{reply,true}}", "{reply,false}");
	}

	@Test
	void pausesPlainCastsAndRefusesWrappedOnesWhileTooManyRun() throws Exception {
		RawClient client = this.server.connect()
			.send(Collections.nCopies(4, "{cast,t,note,[a]}").toArray(String[]::new))
			.expect("{noreply}", "{noreply}", "{noreply}", "{noreply}");
		client.send("{mux,1,{cast,t,note,[b]}}").expectError("protocol 429");
		client.send("{cast,t,note,[c]}", "{mux,2,{call,t,sleep,[50]}}").expect("{mux,2,{reply,50}}");
		this.server.gate.complete(null);
		client.expect("{noreply}");
		await().until(() -> this.server.notes.size() == 5);
	}

	@Test
	void keepsASubscriptionWhoseIdentityIsRenewed() throws Exception {
		RawClient client = this.server.connect()
			.send("{call,'Auth',auth,[800]}", "{mux,1,{subscribe,private,never,[],9}}")
			.expect("{reply,ok}", "{mux,1,{next,first}}");
		client.send("{call,'Auth',auth,[600000]}", "{call,t,sleep,[900]}").expect("{reply,ok}", "{reply,900}");
		assertThat(this.server.cancelled).hasValue(0);
	}

	@Test
	void endsASubscriptionThatCanGetNoMoreCredit() throws Exception {
		RawClient client = this.server.connect().send("{mux,1,{subscribe,t,count,[3],2}}");
		client.socket.shutdownOutput();
		client.expect("{mux,1,{next,1}}", "{mux,1,{next,2}}").expectError("protocol 400");
		client.expectClosed();
	}

	@Test
	void endsASubscriptionWhenAnotherPrincipalLogsIn() throws Exception {
		RawClient client = this.server.connect()
			.send("{call,'Auth',auth,[good]}", "{mux,1,{subscribe,private,never,[],9}}")
			.expect("{reply,ok}", "{mux,1,{next,first}}");
		client.send("{call,'Auth',auth,[weak]}").expect("{reply,ok}").expectError("protocol 401");
	}

}
