package io.bertgateway.rpc.server;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** An application may leave Reactor Netty's HTTP off its class path. */
class WithoutReactorNettyHttpTests {

	@Test
	void servesTcpAndBodies() throws Exception {
		List<URL> kept = new ArrayList<>();
		for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
			if (!entry.isEmpty() && !entry.contains("reactor-netty-http")) {
				kept.add(Path.of(entry).toUri().toURL());
			}
		}
		try (URLClassLoader loader = new URLClassLoader(kept.toArray(URL[]::new),
				ClassLoader.getPlatformClassLoader())) {
			assertThat(loader.getResource("reactor/netty/http/server/HttpServer.class")).isNull();
			Object calls = loader.loadClass(Calls.class.getName()).getConstructor().newInstance();
			assertThat(((Callable<?>) calls).call()).isEqualTo("{reply,pong} 200");
		}
	}

	public static final class Calls implements Callable<String> {

		@Override
		public String call() throws IOException {
			try (Gateway gateway = Gateway.builder()
				.module("t", (name, arity) -> (call) -> Mono.just(BertResult.of(Term.atom("pong"))))
				.publicModules("t")
				.build();
					RawClient client = RawClient.tcp(gateway.listener()
						.address(InetAddress.getLoopbackAddress())
						.port(0)
						.build()
						.start()
						.port())) {
				AtomicInteger status = new AtomicInteger();
				GatewayInternals.of(gateway)
					.web()
					.serveHttp(Flux.just(RawClient.encode(erl("{call,t,ping,[]}"))), -1, Dialect.ERLANG,
							Identity.ANONYMOUS, null, (answer) -> Mono.fromRunnable(() -> status.set(answer.status())))
					.block();
				return client.call("{call,t,ping,[]}").toString().replace(" ", "") + " " + status;
			}
		}

	}

}
