package io.bertgateway.app;

import java.io.IOException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A real Erlang VM and Ruby's gem against the running demo. The scripts hold the checks.
 */
class RealClientTests {

	@ParameterizedTest
	@ValueSource(ints = { 1, 2 })
	void erlangConversesWithEitherKindOfAtom(int minorVersion) {
		assertThat(Peer.ESCRIPT.run(Peer.script("client.escript"), "demo", RunningGateway.sharedDemo().tcpPort(),
				minorVersion))
			.isEqualTo("ok\n");
	}

	@Test
	void rubyConversesAndReadsEveryKindOfValue() {
		assertThat(Peer.RUBY.run(Peer.script("client.rb"), RunningGateway.sharedDemo().tcpPort())).endsWith("ok\n");
	}

	@Test
	void erlangUsesStreamsCachingACallbackAndASubscription() throws IOException {
		int inbox = ServerProcess.freePort();
		try (RunningGateway gateway = RunningGateway.start("spring.profiles.active=demo,streams",
				"bert.gateway.tcp.open-modules=Streams",
				"bert.gateway.callbacks.allowed=127.0.0.1:" + inbox + "/inbox:done")) {
			assertThat(Peer.ESCRIPT.run(Peer.script("client.escript"), "extensions", gateway.tcpPort(), inbox))
				.isEqualTo("ok\n");
		}
	}

}
