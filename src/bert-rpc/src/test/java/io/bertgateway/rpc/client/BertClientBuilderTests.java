package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.Map;
import java.util.function.UnaryOperator;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class BertClientBuilderTests {

	@ParameterizedTest
	@CsvSource({ "calc_1, tcp://calc_1:9484", "TLS://[::1]:1, tls://[::1]:1", "ws://h, ws://h:80/bert/ws",
			"https://h/api/rpc?key=secret, https://h:443/api/rpc" })
	void completesAnAddress(String address, String shown) {
		assertThat(BertClient.create(address)).hasToString("BertClient[" + shown + "]");
	}

	@ParameterizedTest
	@CsvSource({ "'', expected scheme", "ftp://h, the scheme must be", "h:0, 1 to 65535", "h:70000, 1 to 65535",
			"tcp://h/path, takes no path", "erlang://h, name@host", "http://me:secret@h, credentials go in the token",
			"http://me:secret/1@h, http://...@h", "me:secret/1@h, ...@h", "me:secret?1@h, Invalid address",
			"ftp://h?mail=a@b&key=secret, ftp://" })
	void namesWhatIsWrongWithAnAddress(String address, String message) {
		assertThatIllegalArgumentException().isThrownBy(() -> BertClient.create(address))
			.withMessageContaining(message)
			.withMessageNotContaining("secret");
	}

	@Test
	void refusesSettingsThatDoNotFit() throws Exception {
		SslContext tls = SslContextBuilder.forClient().build();
		Map<String, UnaryOperator<BertClient.Builder>> mistakes = Map.of("needs an address", UnaryOperator.identity(),
				"needs its cookie", (builder) -> builder.address("erlang://a@h"), "not a token",
				(builder) -> builder.address("erlang://a@h").cookie("c").token("t"), "or none is",
				(builder) -> builder.address("erlang://a@h", "h"), "A cookie belongs",
				(builder) -> builder.address("h").cookie("c"), "write tls://",
				(builder) -> builder.address("h").sslContext(tls), "call-timeout must be positive",
				(builder) -> builder.callTimeout(Duration.ZERO), "max-connections must be positive",
				(builder) -> builder.maxConnections(0), "cache-size", (builder) -> builder.cacheSize(-1),
				"HTTP forbids", (builder) -> builder.header("X", "a\r\nb"));
		mistakes.forEach((message, mistake) -> assertThatIllegalArgumentException()
			.isThrownBy(() -> mistake.apply(BertClient.builder()).build())
			.withMessageContaining(message));
	}

}
