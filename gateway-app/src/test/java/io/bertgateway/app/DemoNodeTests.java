package io.bertgateway.app;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.server.NodeListener;
import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/** The demo as a node, as the manual and the Compose file start it. */
class DemoNodeTests {

	private static final String PAGE = "docs/as-a-node.md";

	@Test
	void isCalledOnLoopbackByItsNameAndByItsPort() {
		int epmdPort = ServerProcess.freePort();
		String call = Docs.block(PAGE, "erlang", "CalcPrivate").strip().replaceFirst("\\.$", "");
		try (RunningGateway demo = RunningGateway.demo("bert.gateway.node.name=demo@127.0.0.1",
				"bert.gateway.node.cookie=" + ErlangNode.COOKIE, "bert.gateway.node.epmd-port=" + epmdPort)) {
			NodeListener node = demo.context().getBean(NodeListener.class);
			assertThat(node.address().getAddress().isLoopbackAddress()).isTrue();
			try (ErlangNode byName = ErlangNode.erlang(Peer.ERL, "me@127.0.0.1", epmdPort);
					ErlangNode byPort = ErlangNode.erlang(Peer.ERL, "you@127.0.0.1", ServerProcess.freePort(),
							"-erl_epmd_port", node.port(), "-dist_listen", "false")) {
				assertThat(byName.eval(call)).isEqualTo(Term.integer(11));
				assertThat(byPort.eval(call)).isEqualTo(Term.integer(11));
			}
		}
	}

	@Test
	void composePublishesTheManualsPortOnLoopback() throws IOException {
		Map<String, Map<String, Map<String, Object>>> compose = new Yaml()
			.load(Files.readString(Docs.root().resolve("docker-compose.yml")));
		Map<String, Object> service = compose.get("services").get("node");
		assertThat(service.get("ports")).hasToString("[127.0.0.1:9100:9100]");
		assertThat(service.get("environment")).asString()
			.contains("BERT_GATEWAY_NODE_PORT=9100", "BERT_GATEWAY_NODE_NAME=demo@127.0.0.1");
		assertThat(Docs.block(PAGE, "sh", "docker compose up node")).contains("-erl_epmd_port 9100");
	}

}
