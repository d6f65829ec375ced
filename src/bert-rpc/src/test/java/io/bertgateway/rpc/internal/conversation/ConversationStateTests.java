package io.bertgateway.rpc.internal.conversation;

import java.io.IOException;
import java.time.Duration;
import java.util.List;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.SampleGateway;
import io.bertgateway.rpc.testing.VirtualLoop;

import static org.assertj.core.api.Assertions.assertThat;

/** A conversation by itself, on a clock that the test drives. */
class ConversationStateTests {

	private static final Duration TIMEOUT = Duration.ofHours(1);

	private static final Duration MOMENT = Duration.ofNanos(1);

	private static final String PING = "{call,t,ping,[]}";

	private static final String GATED = "{call,t,gated,[]}";

	private static final String CALLBACK = "{info,callback,[{service,<<\"a:1\">>},{mfa,m,f,[<<\"" + "x".repeat(50_000)
			+ "\">>]}]}";

	private final VirtualLoop loop = new VirtualLoop();

	private final SampleGateway server = new SampleGateway((builder) -> builder.limits(
			GatewayLimits.builder().callTimeout(TIMEOUT).messageTimeout(TIMEOUT.dividedBy(2)).maxInFlight(3).build()));

	private final Identity ada = Identity.of(() -> "ada", List.of("MODULE_private"));

	private final FakeTransport peer = new FakeTransport(this.loop, this.server.gateway, this.ada);

	@AfterEach
	void stop() throws IOException {
		this.peer.disconnect();
		this.server.close();
	}

	@Test
	void startsTheTimeOfAPlainCallWhenItsTurnComes() {
		this.peer.deliver(GATED, GATED, PING);
		this.loop.pass(TIMEOUT.minus(MOMENT));
		assertThat(this.peer.takeAnswers()).isEmpty();
		this.loop.pass(MOMENT);
		assertThat(this.peer.takeAnswers()).containsExactly("server 504");
		this.loop.pass(TIMEOUT);
		assertThat(this.peer.takeAnswers()).containsExactly("server 504", "{reply,pong}");
		assertThat(this.server.cancelled).hasValue(2);
	}

	@Test
	void readsNoMoreWhileTooManyPlainRequestsWait() {
		assertThat(this.peer.deliver(GATED, PING, PING, PING, PING).unread()).isEqualTo(2);
		this.server.gate.complete(null);
		assertThat(this.peer.takeAnswers()).hasSize(5);
	}

	@Test
	void startsNothingWhileThePeerDoesNotRead() {
		this.peer.setPeerReads(false).deliver(PING, GATED);
		assertThat(this.server.started).hasValue(0);
		this.peer.setPeerReads(true);
		assertThat(this.server.started).hasValue(1);
	}

	@Test
	void letsGoOfAnInfoPacketWhoseRequestDoesNotCome() {
		this.peer.deliver(CALLBACK, "{mux,1," + CALLBACK + "}");
		assertThat(this.server.buffered()).isGreaterThan(100_000);
		this.loop.pass(TIMEOUT.dividedBy(2));
		assertThat(this.server.buffered()).isZero();
		assertThat(this.peer.deliver("{cast,t,ping,[]}", PING).takeAnswers()).containsExactly("1: protocol 400",
				"protocol 400", "{reply,pong}");
	}

	@Test
	void keepsAnInfoPacketWhileItIsTheGatewayThatDoesNotRead() {
		this.peer.deliver("{mux,1,{info,priority,[low]}}", GATED, PING, PING, "{mux,1,{call,t,low,[]}}");
		this.loop.pass(TIMEOUT);
		assertThat(this.peer.takeAnswers()).endsWith("1: {reply,true}");
	}

	@Test
	void endsWhenChunksThatNobodyReadsKeepComing() {
		this.peer.deliver("{info,stream,[]}", "{call,nope,f,[]}");
		for (int i = 0; i < 30; i++) {
			assertThat(this.peer.deliverChunk(1).ending).isNull();
			this.loop.pass(TIMEOUT.dividedBy(60));
		}
		assertThat(this.peer.takeAnswers()).containsExactly("server 1");
		assertThat(this.peer.ending).isEqualTo(Ending.REFUSED);
	}

	@Test
	void givesAStreamAllTheTimeThatItMoves() {
		this.peer.deliver("{info,stream,[]}", "{call,t,upload,[]}");
		for (int i = 0; i < 5; i++) {
			this.loop.pass(TIMEOUT.minus(MOMENT));
			this.peer.deliverChunk(10);
		}
		assertThat(this.peer.deliverChunk(0).takeAnswers()).containsExactly("{reply,50}");
	}

	@Test
	void finishesOnceAllIsAnswered() {
		assertThat(this.peer.deliver("{mux,1," + GATED + "}").stopSending().ending).isNull();
		this.server.gate.complete(null);
		assertThat(this.peer.takeAnswers()).containsExactly("1: {reply,ok}");
		assertThat(this.peer.ending).isEqualTo(Ending.FINISHED);
		assertThat(this.loop.hasTimers()).isFalse();
	}

	@Test
	void refusesWhatComesWhileItDrains() {
		this.peer.deliver(GATED);
		GatewayInternals.of(this.server.gateway).conversations().drain();
		this.peer.turn().deliver(PING);
		this.server.gate.complete(null);
		assertThat(this.peer.takeAnswers()).containsExactly("{reply,ok}", "server 503");
		assertThat(this.peer.ending).isEqualTo(Ending.GOING_AWAY);
	}

	@Test
	void startsNoWaitingRequestOfAnIdentityThatHasEnded() {
		this.peer.deliver(GATED, "{call,private,who,[]}").conversation.logOut(this.ada);
		this.peer.turn();
		this.server.gate.complete(null);
		assertThat(this.peer.deliver("{call,t,who,[]}").takeAnswers()).containsExactly("{reply,ok}", "protocol 401",
				"{reply,anonymous}");
	}

	@Test
	void keepsAnotherPrincipalsLoginWhenTheFirstIdentityEnds() {
		this.peer.deliver("{call,'Auth',auth,[weak]}").conversation.logOut(this.ada);
		assertThat(this.peer.turn().deliver("{call,t,who,[]}").takeAnswers()).containsExactly("{reply,ok}",
				"{reply,bob}");
	}

	@ParameterizedTest
	@EnumSource
	void neverGoesBackToAnEarlierState(ConversationState state) {
		for (ConversationState.Event event : ConversationState.Event.values()) {
			assertThat(state.after(event)).isGreaterThanOrEqualTo(state).isEqualTo(state.after(event).after(event));
		}
	}

}
