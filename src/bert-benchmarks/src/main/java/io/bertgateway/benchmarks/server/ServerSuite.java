package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.bertgateway.benchmarks.report.Samples;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;
import io.bertgateway.core.Term;

/** Runs the demo gateway beside the Erlang baseline, or beside another build. */
public final class ServerSuite {

	private static final String LIFETIME_SECONDS = "7200";

	private static final Path OUR_JAR = Path.of("../../gateway-app/target/gateway-app.jar");

	private final List<Row> rows = new ArrayList<>();

	private final Map<Load, Server> servers = new HashMap<>();

	private final Settings settings;

	private final Generator generator;

	private final String sum;

	private final String greet;

	public ServerSuite(Settings settings) throws IOException, InterruptedException {
		this.settings = settings;
		this.generator = new Generator(settings.work());
		this.sum = this.generator.request("CalcPublic", "sum", Term.integer(1), Term.integer(2));
		this.greet = this.generator.request("Demo", "greet", Term.tuple(Term.atom("bert"), Term.atom("dict"), Term
			.list(Term.tuple(Term.atom("name"), Term.binary("Ada")), Term.tuple(Term.atom("age"), Term.integer(36)))));
	}

	public Table run() throws Exception {
		int webPort = Server.freePort();
		try (Server gateway = gateway(OUR_JAR, webPort, "timers", "gateway.log");
				Server observed = gateway(OUR_JAR, Server.freePort(), "observations", "observed.log");
				Server erlang = erlang()) {
			compare("64 x 1, CalcPublic.sum", gateway, "Erlang", erlang, "-f", this.sum);
			Load sums = compare("64 x 16, CalcPublic.sum", gateway, "Erlang", erlang, "-d", "16", "-f", this.sum);
			Load lone = compare("64 x 1, Bert.ping", gateway, "Erlang", erlang);
			Load pings = compare("64 x 16, Bert.ping", gateway, "Erlang", erlang, "-d", "16");
			compare("a connection for each call", gateway, "Erlang", erlang, "-n");
			Load greetings = load(gateway, gateway.port(), "-d", "16", "-f", this.greet);
			add("64 x 16, Demo.greet", greetings, "CalcPublic.sum", sums);
			add("64 x 16, Demo.greet with observations", load(observed, observed.port(), "-d", "16", "-f", this.greet),
					"timers", greetings);
			add("64 x 16, WebSocket", load(gateway, webPort, "-d", "16", "-t", "binary"), "TCP", pings);
			String ruby = this.generator.request("Ruby", "sum", Term.integer(1), Term.integer(2));
			add("64 x 1, two Ruby workers", load(gateway, gateway.port(), "-f", ruby), "Bert.ping", lone);
			add("10,000 idle connections beside 64 x 16", new CrowdedLoad(gateway, pings), "none", pings);
			return measure(gateway, observed);
		}
	}

	/** Puts the same loads on another build, to see whether a change has cost speed. */
	public Table runAgainst(Path jar) throws Exception {
		int ourWeb = Server.freePort();
		int theirWeb = Server.freePort();
		String other = "the other build";
		try (Server ours = gateway(OUR_JAR, ourWeb, "timers", "gateway.log");
				Server theirs = gateway(jar, theirWeb, "timers", "other.log")) {
			compare("1 x 1, CalcPublic.sum", ours, other, theirs, "-c", "1", "-f", this.sum);
			compare("64 x 1, CalcPublic.sum", ours, other, theirs, "-f", this.sum);
			compare("64 x 16, CalcPublic.sum", ours, other, theirs, "-d", "16", "-f", this.sum);
			compare("64 x 1, Bert.ping", ours, other, theirs);
			compare("64 x 16, Bert.ping", ours, other, theirs, "-d", "16");
			compare("64 x 16, Demo.greet", ours, other, theirs, "-d", "16", "-f", this.greet);
			compare("a connection for each call", ours, other, theirs, "-n");
			add("64 x 16, WebSocket", load(ours, ourWeb, "-d", "16", "-t", "binary"), other,
					load(theirs, theirWeb, "-d", "16", "-t", "binary"));
			return measure(ours, theirs);
		}
	}

	/** Adds a row of one load on two servers, and returns ours. */
	private Load compare(String name, Server ours, String peer, Server theirs, String... options) {
		Load load = load(ours, ours.port(), options);
		add(name, load, peer, load(theirs, theirs.port(), options));
		return load;
	}

	private Load load(Server server, int port, String... options) {
		Load load = this.generator.load(port, options);
		this.servers.put(load, server);
		return load;
	}

	private void add(String name, Load ours, String peer, Load theirs) {
		if (this.settings.wants(name)) {
			this.rows.add(new Row(name, ours, peer, theirs));
		}
	}

	private Table measure(Server... jvms) throws Exception {
		List<Load> loads = this.rows.stream().flatMap((row) -> Stream.of(row.ours(), row.theirs())).distinct().toList();
		Rounds rounds = new Rounds(this.settings);
		for (Server jvm : jvms) {
			rounds.warmUp(loads.stream().filter((load) -> Objects.equals(this.servers.get(load), jvm)).toList());
		}
		rounds.measure(loads);
		Table table = Table.ofComparisons();
		for (Row row : this.rows) {
			table.compare(row.name(), "calls/s", rounds.samples(row.ours(), Load.Result::callsPerSecond), row.peer(),
					rounds.samples(row.theirs(), Load.Result::callsPerSecond));
			if (row.ours() instanceof CrowdedLoad crowded) {
				table.add("heap for each idle connection", new Samples(crowded.kilobytesEach()) + " kB", "", "", "");
			}
		}
		return table;
	}

	private Server gateway(Path jar, int webPort, String measurement, String log)
			throws IOException, InterruptedException {
		int port = Server.freePort();
		return new Server(this.settings.java("-jar", jar.toString(), "--spring.profiles.active=demo",
				"--server.port=" + webPort, "--bert.gateway.tcp.port=" + port,
				"--bert.gateway.measurement=" + measurement, "--bert.gateway.public-modules=Bert,CalcPublic,Demo,Ruby",
				"--bert.gateway.modules[0].name=Ruby",
				"--bert.gateway.modules[0].command=ruby -W0 src/main/ruby/worker.rb",
				"--bert.gateway.modules[0].workers=2"), port, this.settings.work().resolve(log));
	}

	private Server erlang() throws IOException, InterruptedException {
		int port = Server.freePort();
		return new Server(List.of("escript", "src/main/erlang/otp_server.escript", Integer.toString(port),
				LIFETIME_SECONDS, "batch"), port, this.settings.work().resolve("erlang.log"));
	}

	private record Row(String name, Load ours, String peer, Load theirs) {
	}

}
