package io.bertgateway.autoconfigure.gateway;

import java.io.UncheckedIOException;

import io.netty.util.NetUtil;
import org.springframework.context.SmartLifecycle;
import reactor.netty.ChannelBindException;

import io.bertgateway.rpc.server.NodeListener;
import io.bertgateway.spring.BertConfigurationException;

/** Runs the node's listener while the gateway's other ports run. */
final class NodeLifecycle implements SmartLifecycle {

	private static final System.Logger logger = System.getLogger(BertGatewayServer.class.getName());

	private final NodeListener listener;

	private final BertGatewayServer server;

	NodeLifecycle(NodeListener listener, BertGatewayServer server) {
		this.listener = listener;
		this.server = server;
	}

	@Override
	public void start() {
		if (!this.server.isServing()) {
			return;
		}
		// Without the causes, for which Spring Boot would blame the web server.
		try {
			this.listener.start();
		}
		catch (ChannelBindException ex) {
			throw new BertConfigurationException(
					"Port " + ex.localPort() + " on " + ex.localHost() + " is already in use or cannot be bound",
					"Stop what is listening there, or change bert.gateway.node.port or bert.gateway.node.address");
		}
		catch (IllegalStateException ex) {
			throw cannotRegister(ex, "Stop that node, or change bert.gateway.node.name");
		}
		catch (UncheckedIOException ex) {
			throw cannotRegister(ex, "Change bert.gateway.node.epmd-port, or set bert.gateway.node.port to do without");
		}
		logger.log(System.Logger.Level.INFO, () -> "BERT gateway is the Erlang node " + this.listener.name() + ", on "
				+ NetUtil.toSocketAddressString(this.listener.address()));
	}

	private BertConfigurationException cannotRegister(RuntimeException failure, String remedy) {
		return new BertConfigurationException(
				"The node " + this.listener.name() + " cannot start: " + failure.getMessage(), remedy);
	}

	@Override
	public void stop() {
		this.listener.stop();
	}

	@Override
	public boolean isRunning() {
		return this.listener.isRunning();
	}

	/** Connected nodes are drained with all other connections, a phase later. */
	@Override
	public int getPhase() {
		return this.server.getPhase() + 1;
	}

}
