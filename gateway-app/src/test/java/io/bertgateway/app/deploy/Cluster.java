package io.bertgateway.app.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

import org.yaml.snakeyaml.Yaml;

import io.bertgateway.app.GatewayApplication;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * The Compose file's cluster as processes on loopback: the shipped HAProxy configuration,
 * Redis, and two gateways that are set up as in the image.
 */
final class Cluster implements AutoCloseable {

	static final int RATE = 40;

	static final int PRINCIPALS = 9;

	final int tcpPort = ServerProcess.freePort();

	final int webPort = ServerProcess.freePort();

	final List<Replica> replicas = List.of(new Replica(1), new Replica(2));

	private final int redisPort = ServerProcess.freePort();

	private final Deque<ServerProcess> processes = new ArrayDeque<>();

	private final Path folder;

	private ServerProcess haproxy;

	Cluster(Path folder) {
		this.folder = folder;
	}

	void start() throws IOException, InterruptedException {
		ProcessBuilder proxy = Peer.HAPROXY.command("-db", "-n", 200, "-f",
				Docs.root().resolve("gateway-app/deploy/haproxy.cfg"));
		this.processes.push(ServerProcess.redis(this.redisPort, this.folder));
		writeConfiguration();
		proxy.environment()
			.putAll(Map.of("TCP_BIND", "127.0.0.1:" + this.tcpPort, "WEB_BIND", "127.0.0.1:" + this.webPort));
		for (Replica replica : this.replicas) {
			replica.launch();
			proxy.environment().put("GATEWAY_" + replica.number + "_TCP", "127.0.0.1:" + replica.tcp);
			proxy.environment().put("GATEWAY_" + replica.number + "_WEB", "127.0.0.1:" + replica.web);
		}
		for (Replica replica : this.replicas) {
			replica.awaitReady();
		}
		this.haproxy = new ServerProcess(proxy, this.folder.resolve("haproxy.log"));
		this.processes.push(this.haproxy);
		this.haproxy.awaitPort(this.webPort);
	}

	static String tokenOf(int principal) {
		return "the-token-of-principal-" + principal;
	}

	/** Connects through HAProxy. */
	RawClient connect(boolean webSocket, String... headers) throws IOException {
		return webSocket ? new RawWebSocket(this.webPort, false, headers) : RawClient.tcp(this.tcpPort);
	}

	/** Returns the id of each call that a replica has begun. */
	List<Long> ledger() throws IOException {
		return Files.readAllLines(this.folder.resolve("ledger")).stream().map(Long::valueOf).toList();
	}

	private void writeConfiguration() throws IOException {
		Path secrets = Files.createDirectory(this.folder.resolve("secrets"));
		String[] example = Docs.block("docs/deployment.md", "yaml", "tokens").split("(?<=tokens:\n)", 2);
		StringBuilder yaml = new StringBuilder(example[0]);
		for (int i = 0; i < PRINCIPALS; i++) {
			Files.writeString(secrets.resolve("shop" + i + "-token"), tokenOf(i) + "\n");
			yaml.append(example[1].replace("shop", "shop" + i).replace("Inventory", "Ledger"));
		}
		Files.writeString(Files.createDirectory(this.folder.resolve("config")).resolve("application.yml"), yaml);
	}

	@Override
	public void close() {
		this.processes.forEach(ServerProcess::close);
	}

	final class Replica {

		final int web = ServerProcess.freePort();

		private final int tcp = ServerProcess.freePort();

		private final int number;

		ServerProcess process;

		Replica(int number) {
			this.number = number;
		}

		void launch() throws IOException {
			Path home = Cluster.this.folder;
			ProcessBuilder command = new ProcessBuilder(
					Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx256m",
					"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"),
					GatewayApplication.class.getName())
				.directory(home.toFile());
			Map<String, String> environment = command.environment();
			environment.putAll(composeEnvironment());
			Map.of("SERVER_ADDRESS", "127.0.0.1", "BERT_GATEWAY_TCP_ADDRESS", "127.0.0.1",
					"BERT_GATEWAY_TRUSTEDPROXIES", "127.0.0.1", "BERT_GATEWAY_LIMITS_RATE", String.valueOf(RATE),
					"BERT_GATEWAY_REDIS_URL", "redis://127.0.0.1:" + Cluster.this.redisPort)
				.forEach((name, value) -> assertThat(environment.put(name, value)).as("%s of the Compose file", name)
					.isNotNull());
			environment.putAll(
					Map.of("SERVER_PORT", String.valueOf(this.web), "BERT_GATEWAY_TCP_PORT", String.valueOf(this.tcp),
							"BERT_GATEWAY_REDIS_TIMEOUT", "20s", "SPRING_CONFIG_IMPORT", "optional:configtree:secrets/",
							"SPRING_MAIN_SOURCES", "io.bertgateway.extension", "LEDGER_FILE", "ledger"));
			this.process = new ServerProcess(command, home.resolve("gateway-" + this.number + ".log"));
			Cluster.this.processes.push(this.process);
		}

		void awaitReady() throws IOException, InterruptedException {
			this.process.awaitPort(this.web);
			await().atMost(Duration.ofMinutes(1)).until(this::passesHealthCheck);
		}

		/** Starts again, and waits until HAProxy sends it connections. */
		void restart() throws IOException, InterruptedException {
			long before = timesUp();
			launch();
			awaitReady();
			await().atMost(Duration.ofMinutes(1)).until(() -> timesUp() > before);
		}

		boolean passesHealthCheck() throws IOException, InterruptedException {
			ProcessBuilder check = new ProcessBuilder("bash",
					Docs.root().resolve("gateway-app/deploy/healthcheck.sh").toString());
			check.environment().put("SERVER_PORT", String.valueOf(this.web));
			return check.start().waitFor() == 0;
		}

		private long timesUp() throws IOException {
			return Cluster.this.haproxy.output()
				.lines()
				.filter((line) -> line.contains("web/gateway-" + this.number + " is UP"))
				.count();
		}

		private Map<String, String> composeEnvironment() throws IOException {
			Map<String, Map<String, Map<String, Map<String, String>>>> compose = new Yaml()
				.load(Files.readString(Docs.root().resolve("docker-compose.yml")));
			return compose.get("services").get("gateway-" + this.number).get("environment");
		}

	}

}
