package io.bertgateway.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import javax.net.ssl.SSLEngine;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.netty.DisposableServer;

import io.bertgateway.rpc.server.TcpListener;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.LocalhostKey;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class ServerTests {

	private final DemoGateway gateway = new DemoGateway();

	@AfterEach
	void stop() {
		this.gateway.close();
	}

	@Test
	void callsAnErlangServer() {
		try (ErlangProcess server = ErlangProcess.server("closing", 0)) {
			assertThat(Run.bert("call", server.address(), "calc", "add", "-1", "16#10").text()).isEqualTo("15\n");
			assertThat(Run.bert("call", server.address(), "calc", "show", "#{a => 1}").text())
				.isEqualTo("<<\"{bert,dict,[{a,1}]}\">>\n");
			assertThat(Run.bert("call", "--json", server.address(), "calc", "echo", "#{a => {bert, true}}").text())
				.isEqualTo("{\"a\":true}\n");
			assertThat(Run.bert("call", server.address(), "calc", "nothing").failure(1))
				.isEqualTo("bert: server 2 BERTError: No such function\n");
			assertThat(Run
				.bert("bench", "-c2", "-d300ms", "--warmup=0", "--reconnect", server.address(), "calc", "add", 1, 2)
				.text()).contains("errors    0\n");
		}
	}

	@Test
	void takesTheTokenFromAFlagBeforeTheEnvironment() {
		String address = this.gateway.address();
		assertThat(Run.bert("call", address, "CalcPrivate", "sum", 1).failure(1)).contains("protocol 401");
		assertThat(Run
			.in(Map.of("BERT_TOKEN", "calc_auth_token"), "", new byte[0], "call", address, "CalcPrivate", "sum", 1)
			.text()).isEqualTo("1\n");
		assertThat(Run
			.in(Map.of("BERT_TOKEN", "calc_auth_token"), "", new byte[0], "call", "--token", "guess", address,
					"CalcPrivate", "sum", 1)
			.failure(1)).contains("protocol 401").doesNotContain("guess");
	}

	@Test
	void takesATokenInErlangSyntax() {
		String address = this.gateway.address();
		assertThat(Run.bert("call", "--token-term", "~\"calc_auth_token\"", address, "CalcPrivate", "sum", 1).text())
			.isEqualTo("1\n");
		assertThat(Run.bert("modules", "--token-term", "{Secret", address).failure(2)).contains("not an Erlang term")
			.doesNotContain("Secret");
		assertThat(Run.bert("modules", "--token-term", "a", "--token", "b", address).failure(2)).contains("not both");
	}

	@Test
	void namesItsOwnFlagForATimeoutOfZero() {
		assertThat(Run.bert("modules", "--timeout", "0", this.gateway.address()).failure(2)).contains("--timeout");
	}

	@Test
	void castsAndSubscribes() throws InterruptedException {
		assertThat(Run.bert("cast", this.gateway.address(), "Demo", "note", "{a, 1}").text()).isEmpty();
		assertThat(this.gateway.notes().poll(30, TimeUnit.SECONDS)).isEqualTo(erl("{a, 1}"));
		assertThat(Run.bert("subscribe", this.gateway.address(), "Demo", "count", 1000).text().lines()).hasSize(1000)
			.endsWith("1000");
		assertThat(Run.bert("subscribe", "-n2", this.gateway.address(), "Demo", "count", Integer.MAX_VALUE).text())
			.isEqualTo("1\n2\n");
	}

	@Test
	void speaksWebSocketAndHttp() {
		DisposableServer web = this.gateway.web();
		try {
			assertThat(Run.bert("subscribe", "ws://127.0.0.1:" + web.port() + "/bert/ws", "Demo", "count", 2).text())
				.isEqualTo("1\n2\n");
			assertThat(
					Run.bert("call", "http://127.0.0.1:" + web.port() + "/bert/rpc", "CalcPublic", "sum", 1, 2).text())
				.isEqualTo("3\n");
		}
		finally {
			web.disposeNow();
		}
	}

	@Test
	void trustsOnlyTheCertificateThatItIsGiven(@TempDir Path folder) throws IOException, GeneralSecurityException {
		LocalhostKey key = LocalhostKey.generateIn(folder);
		SslContext context = key.server();
		KeyStore store = KeyStore.getInstance(key.file().toFile(), LocalhostKey.PASSWORD.toCharArray());
		String alias = store.aliases().nextElement();
		Path certificate = pem(folder, "CERTIFICATE", store.getCertificate(alias).getEncoded());
		Path secret = pem(folder, "PRIVATE KEY", store.getKey(alias, LocalhostKey.PASSWORD.toCharArray()).getEncoded());
		TcpListener listener = this.gateway.listener().tls(() -> {
			SSLEngine engine = context.newEngine(ByteBufAllocator.DEFAULT);
			engine.setUseClientMode(false);
			return engine;
		}).build().start();
		String address = "tls://localhost:" + listener.port();
		assertThat(Run
			.bert("call", "--cacert", certificate, "--cert", certificate, "--key", secret, address, "CalcPublic", "sum",
					1)
			.text()).isEqualTo("1\n");
		assertThat(Run.bert("call", address, "CalcPublic", "sum", 1).failure(3)).contains("certifica");
		assertThat(Run.bert("call", "--key", secret, address, "CalcPublic", "sum", 1).failure(2)).contains("--cert");
	}

	@Test
	void listsModulesAndRunsTheAdminCommands() {
		String address = this.gateway.address();
		assertThat(Run.bert("modules", address).text())
			.contains("Demo\n  count(N :: integer()) -> stream of integer()\n  note(...) -> 0\n")
			.doesNotContain("CalcPrivate");
		assertThat(Run.bert("modules", "--json", "--dialect", "erlang", address).text()).contains("\"stream\":true");
		assertThat(Run.bert("stats", address).text()).contains("workers.idle.shop=native\n");
		assertThat(Run.bert("reload-handlers", address).text()).isEqualTo("Handlers reloaded.\n");
	}

	@Test
	void exitsWith3WithoutAnAnswer() {
		String address = this.gateway.address();
		assertThat(Run.bert("call", "--timeout", "200ms", address, "Demo", "hang").failure(3)).hasLineCount(1);
		this.gateway.close();
		assertThat(Run.bert("call", address, "CalcPublic", "sum").failure(3)).contains("127.0.0.1");
		assertThat(Run.bert("bench", address, "CalcPublic", "sum").failure(3)).contains("127.0.0.1");
	}

	@Test
	void benchReportsProgressPercentilesAndErrors() {
		Run run = Run.bert("bench", "-c2", "--in-flight=4", "-d500ms", "--warmup=100ms", this.gateway.address(),
				"CalcPublic", "sum", 1, 2);
		assertThat(run.text()).matches("(?s)calls +\\d+\nerrors +0\ncalls/s +\\d+\n.*p99\\.9 +[\\d.]+ ms\nmax.*");
		assertThat(run.err()).contains(" a second, 0 errors");
		assertThat(Run.bert("bench", "-c1", "-d200ms", "--warmup=0", this.gateway.address(), "Demo", "once").failure(1))
			.contains("The first error: user 601", "spent\\x{1B}[2J");
	}

	private static Path pem(Path folder, String label, byte[] content) throws IOException {
		return Files.writeString(folder.resolve(label), "-----BEGIN " + label + "-----\n"
				+ Base64.getMimeEncoder().encodeToString(content) + "\n-----END " + label + "-----\n");
	}

}
