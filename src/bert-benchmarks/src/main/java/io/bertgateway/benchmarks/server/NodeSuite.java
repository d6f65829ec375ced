package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

import io.bertgateway.benchmarks.report.Programs;
import io.bertgateway.benchmarks.report.Samples;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;

/** One Erlang node calls the demo gateway and another node with erpc, in turns. */
public final class NodeSuite {

	private static final String GATEWAY = "gateway@127.0.0.1";

	private static final String NODE = "node@127.0.0.1";

	private final Settings settings;

	private final String cookie = "c" + UUID.randomUUID();

	public NodeSuite(Settings settings) {
		this.settings = settings;
	}

	public Table run() throws IOException, InterruptedException {
		Programs.run("erlc", "-o", this.settings.work().toString(), "src/main/erlang/erpc_load.erl");
		int epmdPort = Server.freePort();
		Server gateway = gateway(epmdPort);
		try (gateway) {
			Server node = node(epmdPort);
			try (node) {
				String warmUp = Long.toString(Math.round(1000 * this.settings.warmUp()));
				return report(Programs.run(erl(epmdPort, "caller@127.0.0.1", "-run", "erpc_load", "call", GATEWAY, NODE,
						Integer.toString(this.settings.rounds()), warmUp, this.settings.quick() ? "1500" : "5000")));
			}
		}
	}

	private static Table report(String rounds) {
		List<String[]> figures = rounds.lines().map((line) -> line.split(" ", -1)).toList();
		Table table = Table.ofComparisons();
		table.compare("64 processes, erpc:call of CalcPublic.sum", "calls/s",
				Samples.of(figures, (round) -> Double.parseDouble(round[0])), "an Erlang node",
				Samples.of(figures, (round) -> Double.parseDouble(round[1])));
		return table;
	}

	/** It is also the EPMD of the two nodes, and is ready once that listens. */
	private Server gateway(int epmdPort) throws IOException, InterruptedException {
		List<String> command = new ArrayList<>(List.of(Programs.ofJdk("java")));
		command.addAll(this.settings.jvmOptions());
		command.addAll(List.of("-jar", "../../gateway-app/target/gateway-app.jar", "--spring.profiles.active=demo",
				"--server.port=0", "--bert.gateway.tcp.port=0", "--bert.gateway.node.name=" + GATEWAY,
				"--bert.gateway.node.cookie=" + this.cookie, "--bert.gateway.node.epmd-port=" + epmdPort));
		return new Server(command, epmdPort, this.settings.work().resolve("gateway.log"));
	}

	private Server node(int epmdPort) throws IOException, InterruptedException {
		int port = Server.freePort();
		return new Server(erl(epmdPort, NODE, "-kernel", "inet_dist_listen_min", Integer.toString(port), "-run",
				"erpc_load", "serve"), port, this.settings.work().resolve("node.log"));
	}

	private List<String> erl(int epmdPort, String name, String... arguments) {
		List<String> command = new ArrayList<>(List.of("env", "ERL_EPMD_PORT=" + epmdPort, "ERL_CRASH_DUMP_SECONDS=0",
				"erl", "-noinput", "-name", name, "-setcookie", this.cookie, "-start_epmd", "false", "-kernel",
				"inet_dist_use_interface", "{127,0,0,1}", "-pa", this.settings.work().toString()));
		command.addAll(List.of(arguments));
		return command;
	}

}
