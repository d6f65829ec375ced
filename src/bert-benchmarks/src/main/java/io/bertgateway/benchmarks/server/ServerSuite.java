package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import io.bertgateway.benchmarks.report.Programs;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;
import io.bertgateway.benchmarks.report.Target;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;

/**
 * Runs the demo gateway and the Erlang baseline, and gives each load its turn in each
 * round.
 */
public final class ServerSuite {

	private static final String ERLANG = "Erlang";

	private static final String LIFETIME_SECONDS = "7200";

	private static final Path OUR_JAR = Path.of("../../gateway-app/target/gateway-app.jar");

	private final Settings settings;

	private final List<Row> rows = new ArrayList<>();

	public ServerSuite(Settings settings) {
		this.settings = settings;
	}

	public Table run() throws Exception {
		int webPort = Server.freePort();
		try (Server gateway = gateway(OUR_JAR, webPort, "gateway.log");
				Server erlang = erlang("packet");
				Server batch = erlang("batch")) {
			Generator generator = new Generator(this.settings.work());
			Load ping = generator.load(gateway.port(), "-d", "16");
			Load lone = generator.load(gateway.port());
			compareWithErlang(generator, gateway.port(), erlang.port(), ping, lone);
			add("64 x 16, Bert.ping, batch baseline", ping, "Erlang, one write for each read",
					generator.load(batch.port(), "-d", "16"), Target.NONE);
			compareWithOurselves(generator, gateway.port(), webPort, ping, lone);
			add("10,000 idle connections beside 64 x 16", new CrowdedLoad(gateway, ping), "without them", ping,
					Target.NONE);
			return report(measure());
		}
	}

	/** Puts the same loads on another build, to see whether a change has cost speed. */
	public Table runAgainst(Path jar) throws Exception {
		int ourWeb = Server.freePort();
		int theirWeb = Server.freePort();
		try (Server ours = gateway(OUR_JAR, ourWeb, "gateway.log");
				Server theirs = gateway(jar, theirWeb, "other.log")) {
			Generator generator = new Generator(this.settings.work());
			String sum = generator.request("CalcPublic", "sum", Term.integer(1), Term.integer(2));
			compare("64 x 16, Bert.ping", generator, ours.port(), theirs.port(), "-d", "16");
			compare("64 x 16, CalcPublic.sum", generator, ours.port(), theirs.port(), "-d", "16", "-f", sum);
			compare("64 x 1, Bert.ping", generator, ours.port(), theirs.port());
			compare("a connection for each call", generator, ours.port(), theirs.port(), "-n");
			compare("64 x 16, WebSocket, binary", generator, ourWeb, theirWeb, "-d", "16", "-t", "binary");
			return report(measure());
		}
	}

	private void compare(String name, Generator generator, int ours, int theirs, String... options) {
		add(name, generator.load(ours, options), "the other build", generator.load(theirs, options), Target.atLeast(1));
	}

	private void compareWithErlang(Generator generator, int ours, int theirs, Load ping, Load lone) throws IOException {
		String sum = generator.request("CalcPublic", "sum", Term.integer(1), Term.integer(2));
		Load theirLone = generator.load(theirs);
		add("64 x 16, Bert.ping", ping, ERLANG, generator.load(theirs, "-d", "16"), Target.atLeast(3.5));
		add("64 x 16, CalcPublic.sum", generator.load(ours, "-d", "16", "-f", sum), ERLANG,
				generator.load(theirs, "-d", "16", "-f", sum), Target.atLeast(2));
		add("64 x 1, Bert.ping", lone, ERLANG, theirLone, Target.atLeast(0.9));
		add(new Row("64 x 1, Bert.ping, p99", true, lone, ERLANG, theirLone, Target.atMost(1.5)));
		add("a connection for each call", generator.load(ours, "-n"), ERLANG, generator.load(theirs, "-n"),
				Target.atLeast(1.3));
	}

	private void compareWithOurselves(Generator generator, int tcp, int web, Load ping, Load lone) throws IOException {
		add("64 x 16, WebSocket, binary", generator.load(web, "-d", "16", "-t", "binary"), "our TCP", ping,
				Target.atLeast(0.6));
		add("64 x 16, WebSocket, base64", generator.load(web, "-d", "16", "-t", "base64"), "our TCP", ping,
				Target.atLeast(0.5));
		String login = generator.request("Auth", "auth", Term.binary("calc_auth_token"));
		String open = generator.request("CalcPublic", "sum", Term.integer(1), Term.integer(2));
		String closed = generator.request("CalcPrivate", "sum", Term.integer(1), Term.integer(2));
		add("64 x 16, CalcPrivate.sum after a login", generator.load(tcp, "-d", "16", "-l", login, "-f", closed),
				"CalcPublic.sum", generator.load(tcp, "-d", "16", "-f", open), Target.atLeast(0.9));
		add("64 x 16, WebSocket, CalcPrivate.sum after a login",
				generator.load(web, "-d", "16", "-t", "binary", "-l", login, "-f", closed), "CalcPublic.sum",
				generator.load(web, "-d", "16", "-t", "binary", "-f", open), Target.atLeast(0.9));
		String address = "tcp://127.0.0.1:" + tcp;
		add("Java client, 64 x 1", new ClientLoad(BertClient.builder().address(address).maxConnections(64), 64),
				"the C generator", lone, Target.NONE);
		add("Java client, multiplexed, 256 in flight",
				new ClientLoad(BertClient.builder().address(address).multiplex(true), 256), "the C generator, 64 x 16",
				ping, Target.NONE);
		add("64 x 1, two Ruby workers",
				generator.load(tcp, "-f", generator.request("Ruby", "sum", Term.integer(1), Term.integer(2))),
				"Bert.ping", lone, Target.NONE);
	}

	private void add(String name, Load ours, String peer, Load theirs, Target target) {
		add(new Row(name, false, ours, peer, theirs, target));
	}

	private void add(Row row) {
		if (this.settings.wants(row.name())) {
			this.rows.add(row);
		}
	}

	private Map<Load, List<Load.Result>> measure() throws Exception {
		Map<Load, List<Load.Result>> results = new LinkedHashMap<>();
		this.rows.forEach((row) -> List.of(row.ours(), row.theirs())
			.forEach((load) -> results.putIfAbsent(load, new ArrayList<>())));
		boolean quick = this.settings.quick();
		System.err.println("warming up");
		for (Load load : results.keySet()) {
			load.run(0, quick ? 2.5 : 10);
		}
		for (int round = 1; round <= this.settings.rounds(); round++) {
			System.err.println("round " + round);
			for (Map.Entry<Load, List<Load.Result>> load : results.entrySet()) {
				load.getValue().add(quick ? load.getKey().run(0.3, 1.3) : load.getKey().run(1, 5));
			}
		}
		return results;
	}

	private Table report(Map<Load, List<Load.Result>> results) {
		Table table = new Table();
		for (Row row : this.rows) {
			Function<Load, List<Double>> figures = (load) -> results.getOrDefault(load, List.of())
				.stream()
				.map((result) -> row.latency() ? result.p99Micros() : result.callsPerSecond())
				.toList();
			table.add(row.name(), row.latency() ? "µs" : "calls/s", figures.apply(row.ours()), row.peer(),
					figures.apply(row.theirs()), row.target());
			if (row.ours() instanceof CrowdedLoad crowded) {
				List<Double> heap = crowded.kilobytesEach();
				table.add("heap for each idle connection", "kB", heap, "the budget",
						Collections.nCopies(heap.size(), 20.0), Target.atMost(1));
			}
		}
		return table;
	}

	private Server gateway(Path jar, int webPort, String log) throws IOException, InterruptedException {
		int port = Server.freePort();
		List<String> command = new ArrayList<>(List.of(Programs.ofJdk("java")));
		command.addAll(this.settings.jvmOptions());
		command.addAll(List.of("-jar", jar.toString(), "--spring.profiles.active=demo", "--server.port=" + webPort,
				"--bert.gateway.tcp.port=" + port, "--bert.gateway.public-modules=Bert,CalcPublic,Ruby",
				"--bert.gateway.modules[0].name=Ruby",
				"--bert.gateway.modules[0].command=ruby -W0 src/main/ruby/worker.rb",
				"--bert.gateway.modules[0].workers=2"));
		return new Server(command, port, this.settings.work().resolve(log));
	}

	private Server erlang(String mode) throws IOException, InterruptedException {
		int port = Server.freePort();
		return new Server(List.of("escript", "src/main/erlang/otp_server.escript", Integer.toString(port),
				LIFETIME_SECONDS, mode), port, this.settings.work().resolve(mode + ".log"));
	}

	private record Row(String name, boolean latency, Load ours, String peer, Load theirs, Target target) {
	}

}
