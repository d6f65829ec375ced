package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import io.bertgateway.benchmarks.report.Chart;
import io.bertgateway.benchmarks.report.Samples;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;
import io.bertgateway.benchmarks.report.Worker;

/**
 * Serves the bean of the folder {@code peers} in each way, and calls it with that way's
 * own client. Each server and each client has a JVM to itself.
 */
public final class PeerSuite {

	private static final String OURS = "BERT";

	private static final List<Peer> PEERS = List.of(new Peer(OURS + " Gateway", "bert", "bert"),
			new Peer(OURS + ", multiplexed, erlang", "bert", "bert-multiplexed"),
			new Peer(OURS + ", servlet WebSocket", "bert", "bert-websocket"), new Peer("Spring gRPC", "grpc", "grpc"),
			new Peer("RSocket, CBOR", "rsocket", "rsocket"), new Peer("WebFlux, JSON", "webflux", "webflux"),
			new Peer("MVC, JSON", "mvc", "mvc"));

	private final List<AutoCloseable> processes = new ArrayList<>();

	private final Map<String, Worker> clients = new LinkedHashMap<>();

	private final String secret = UUID.randomUUID().toString();

	private final Settings settings;

	private final Rounds rounds;

	public PeerSuite(Settings settings) {
		this.settings = settings;
		this.rounds = new Rounds(settings);
	}

	public String run() throws Exception {
		try {
			for (Peer peer : PEERS) {
				if (this.settings.wants(peer.name())) {
					Worker client = start(peer);
					this.clients.put(peer.name(), client);
					this.rounds.warmUp(Arrays.stream(Payload.values())
						.<Load>map((payload) -> new Calls(client, payload, 64))
						.toList());
				}
			}
			this.rounds.measure(loads());
			return report();
		}
		finally {
			for (AutoCloseable process : this.processes) {
				process.close();
			}
		}
	}

	/** Starts a server, and returns its client. */
	private Worker start(Peer peer) throws IOException, InterruptedException {
		String classpath = "peers/target/classes:" + Files.readString(Path.of("peers/target/classpath"));
		int port = Server.freePort();
		int webPort = Server.freePort();
		int called = peer.client().endsWith("websocket") ? webPort : port;
		this.processes.add(new Server(
				this.settings.java("-cp", classpath, "io.bertgateway.peers.server.OrdersApplication",
						"--spring.profiles.active=" + peer.profile(), "--port=" + port, "--web-port=" + webPort,
						"--secret=" + this.secret),
				called, this.settings.work().resolve(peer.client() + "-server.log")));
		Worker client = new Worker(
				this.settings.java("-cp", classpath, "io.bertgateway.peers.Callers", peer.client(),
						Integer.toString(called), this.secret),
				this.settings.work().resolve(peer.client() + "-client.log"));
		this.processes.add(client);
		return client;
	}

	/** Returns the loads so that those which are compared follow each other. */
	private List<Load> loads() {
		List<Load> loads = new ArrayList<>();
		for (Payload payload : Payload.values()) {
			for (int callers : List.of(64, 1)) {
				this.clients.values().forEach((client) -> loads.add(new Calls(client, payload, callers)));
			}
		}
		return loads;
	}

	private String report() throws IOException {
		Chart chart = new Chart((name) -> name.startsWith(OURS));
		StringBuilder text = new StringBuilder();
		for (Payload payload : Payload.values()) {
			Table table = new Table(payload.title, "64 callers, calls/s", "1 caller, median µs", "1 caller, p99 µs");
			Map<String, Samples> rates = new LinkedHashMap<>();
			this.clients.forEach((name, client) -> {
				Samples rate = this.rounds.samples(new Calls(client, payload, 64), Load.Result::callsPerSecond);
				Load lone = new Calls(client, payload, 1);
				rates.put(name, rate);
				table.add(name, rate.withRange(), this.rounds.samples(lone, Load.Result::medianMicros),
						this.rounds.samples(lone, Load.Result::p99Micros));
			});
			chart.add(payload.title + ": calls/s, 64 callers", rates);
			text.append(table).append('\n');
		}
		Path file = Files.writeString(this.settings.work().resolve("performance.svg"), chart.toString());
		return text + "The chart is " + file + "\n";
	}

	private record Peer(String name, String profile, String client) {
	}

	private record Calls(Worker client, Payload payload, int callers) implements Load {
		@Override
		public Result run(double warmUp, double seconds) throws IOException {
			double[] figures = this.client
				.ask(this.payload.records + " " + this.callers + " " + warmUp + " " + seconds);
			return new Result(figures[0], figures[1], figures[2]);
		}

		@Override
		public Load alone() {
			return new Calls(this.client, this.payload, 1);
		}
	}

	private enum Payload {

		SMALL("One record", 1), LIST("A list of 100", 100);

		private final String title;

		private final int records;

		Payload(String title, int records) {
			this.title = title;
			this.records = records;
		}

	}

}
