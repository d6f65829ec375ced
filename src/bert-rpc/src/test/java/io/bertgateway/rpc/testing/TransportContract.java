package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import io.bertgateway.core.Limits;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.server.Gateway;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * What every transport must do, also one that carries a single request. A transport's
 * test extends this, or {@code ConnectionContract}, and says how a gateway is reached.
 */
public abstract class TransportContract {

	static final String PING = "{call,t,ping,[]}";

	static final String PONG = "{reply,pong}";

	private SampleGateway sample;

	private Entrance entrance;

	/** Serves a gateway, whose limits differ from test to test, in the dialect erlang. */
	protected abstract Entrance serve(Gateway gateway) throws Exception;

	protected final SampleGateway start() throws Exception {
		return start((limits) -> limits);
	}

	protected final SampleGateway start(UnaryOperator<GatewayLimits.Builder> limits) throws Exception {
		this.sample = new SampleGateway((builder) -> builder.limits(limits.apply(GatewayLimits.builder()).build()));
		this.entrance = serve(this.sample.gateway);
		return this.sample;
	}

	protected final RawClient connect() throws Exception {
		return this.sample.keep(this.entrance.clients().call());
	}

	@AfterEach
	void stopServing() throws IOException {
		try {
			this.sample.close();
		}
		finally {
			this.entrance.stop().run();
		}
	}

	@Test
	void answersCallsCastsAndErrors() throws Exception {
		SampleGateway server = start();
		server.gate.complete(null);
		connect().send("{call,t,slow_echo,[#{a => [1.5]}]}").expect("{reply,#{a => [1.5]}}");
		connect().send("{call,t,count,[3]}").expect("{reply,[1,2,3]}");
		connect().send("{call,private,who,[]}").expectError("protocol 401");
		connect().send("{call,t,fail,[]}").expectError("user 601");
		connect().send("hello").expectError("protocol 400");
		connect().send("{cast,t,note,[a]}").expect("{noreply}");
		await().until(() -> server.notes.contains(erl("a")));
	}

	static Stream<Arguments> pastAMessageLimit() {
		return Stream.of(Arguments.of("{call,t,echo,[<<\"" + "x".repeat(1000) + "\">>]}", "max-message-size"),
				Arguments.of("{call,t,zeros,[1000]}", "max-message-size"),
				Arguments.of("{call,t,echo,[[[[[[[a]]]]]]]}", "max-depth"),
				Arguments.of("{call,t,echo,[[" + "a,".repeat(50) + "a]]}", "max-terms"),
				Arguments.of("{call,t,count,[1000000000]}", "max-terms"),
				Arguments.of("{call,t,echo,[" + "9".repeat(30) + "]}", "max-integer-size"));
	}

	@ParameterizedTest
	@MethodSource("pastAMessageLimit")
	void refusesAMessagePastALimitAndGoesOn(String request, String limit) throws Exception {
		start((limits) -> limits
			.message(Limits.builder().maxMessageSize(1000).maxDepth(6).maxTerms(50).maxIntegerSize(9).build()));
		RawClient client = connect();
		assertThat(client.send(request).expectError("protocol 413")).contains("bert.gateway.limits." + limit);
		(isOneShot() ? connect() : client).send(PING).expect(PONG);
	}

	/** A web server may close a connection whose body was not read. */
	boolean isOneShot() {
		return true;
	}

	@Test
	void holdsAnAddressToTheRate() throws Exception {
		start((limits) -> limits.rate(new Rate(2, Duration.ofHours(1))));
		connect().send(PING).expect(PONG);
		connect().send("{cast,t,ping,[]}").expect("{noreply}");
		assertThat(connect().send(PING).expectError("protocol 429")).contains("bert.gateway.limits.rate");
	}

	@Test
	void boundsTheCastsOfAllConnections() throws Exception {
		SampleGateway server = start((limits) -> limits.maxCasts(2));
		connect().send("{cast,t,gated,[]}").expect("{noreply}");
		connect().send("{cast,t,gated,[]}").expect("{noreply}");
		assertThat(connect().send("{cast,t,gated,[]}").expectError("server 503")).contains("max-casts");
		server.gate.complete(null);
		await().until(() -> server.gateway.statistics().runningCasts() == 0);
		connect().send("{cast,t,gated,[]}").expect("{noreply}");
	}

	@Test
	void queuesCallsPastAFunctionsShareOfTheThreads() throws Exception {
		SampleGateway server = start((limits) -> limits.maxThreads(8));
		List<RawClient> clients = new ArrayList<>();
		for (int i = 0; i < 7; i++) {
			clients.add(connect().send("{call,t,note,[a]}"));
		}
		await().until(() -> server.started.get() == 4 && server.gateway.statistics().queuedCalls() == 3);
		assertThat(server.gateway.statistics().busyThreads()).isEqualTo(4);
		connect().send("{call,t,sleep,[1]}").expect("{reply,1}");
		server.gate.complete(null);
		for (RawClient client : clients) {
			client.expect("{reply,ok}");
		}
	}

	@Test
	void interruptsACallThatTakesTooLong() throws Exception {
		SampleGateway server = start((limits) -> limits.callTimeout(Duration.ofMillis(300)));
		assertThat(connect().send("{call,t,note,[a]}").expectError("server 504")).contains("call-timeout");
		await().until(() -> server.gateway.statistics().busyThreads() == 0);
		assertThat(server.cancelled).hasValue(server.started.get());
	}

	@Test
	void replacesAnAnswerThatFindsNoRoom() throws Exception {
		start((limits) -> limits.maxBuffered(2 << 20));
		assertThat(connect().send("{call,t,zeros,[3000000]}").expectError("server 503")).contains("max-buffered");
		assertThat(connect().call("{call,t,zeros,[500000]}").asTuple().get(1).asBinary().size()).isEqualTo(500_000);
	}

	@Test
	void answersWhatHasArrivedWhenTheGatewayStops() throws Exception {
		SampleGateway server = start();
		RawClient client = connect().send("{call,t,gated,[]}");
		await().until(() -> server.started.get() == 1);
		CompletableFuture<Void> drained = server.gateway.drain(Duration.ofMinutes(1)).toFuture();
		server.gate.complete(null);
		client.expect("{reply,ok}").close();
		drained.get(30, TimeUnit.SECONDS);
	}

	/**
	 * The way to a gateway.
	 *
	 * @param clients connects a new client
	 * @param stop frees what serving took, after the gateway has closed
	 */
	public record Entrance(Callable<RawClient> clients, Runnable stop) {
	}

}
