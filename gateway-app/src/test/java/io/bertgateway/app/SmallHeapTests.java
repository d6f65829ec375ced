package io.bertgateway.app;

import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

/** A gigabyte through a small heap, and a clean stop of the real process. */
class SmallHeapTests {

	private static final String GRACE = "--bert.gateway.grace-period=8s";

	@Test
	void streamsAGigabyteEachWayAndThenStopsCleanly() throws Exception {
		try (GatewayProcess gateway = new GatewayProcess("128m", "--bert.gateway.tcp.open-modules=Streams", GRACE);
				RawClient client = RawClient.tcp(gateway.tcpPort)) {
			client.send("{info,stream,[]}", "{call,'Streams',size,[]}").write(bytes(64, 0, 0, 0));
			byte[] megabyte = new byte[1 << 20];
			for (int i = 0; i < 1024; i++) {
				client.write(megabyte);
			}
			client.write(bytes(0, 0, 0, 0)).expect("{reply,1073741824}");
			client.send("{call,'Streams',megabytes,[1024]}").expect("{info,stream,[]}", "{reply,[]}");
			// A reader that pauses must hold the function back.
			Thread.sleep(500);
			long size = 0;
			for (int length = client.in.readInt(); length > 0; length = client.in.readInt()) {
				client.in.readFully(megabyte, 0, length);
				size += length;
			}
			assertThat(size).isEqualTo(1 << 30);
			assertStopsCleanly(gateway, client);
		}
	}

	private static void assertStopsCleanly(GatewayProcess gateway, RawClient client) throws Exception {
		try (RawWebSocket idle = new RawWebSocket(gateway.httpPort, false)) {
			idle.send("{call,'Bert',ping,[]}").expect("{reply,pong}");
			client.send("{cast,'Demo',sleep,[60000]}").expect("{noreply}");
			client.send("{call,'Demo',sleep,[3000]}", "{mux,1,{call,'Bert',ping,[]}}").expect("{mux,1,{reply,pong}}");
			assertThat(RawHttp.get(gateway.httpPort, "/actuator/health/readiness").statusCode()).isEqualTo(200);
			gateway.process.toHandle().destroy();
			assertThat(idle.closeStatus()).isEqualTo(1001);
			assertThat(RawHttp.get(gateway.httpPort, "/actuator/health/readiness").statusCode()).isEqualTo(503);
			client.expect("{reply,ok}").expectClosed();
			assertThat(gateway.process.waitFor(15 + 8, TimeUnit.SECONDS)).isTrue();
			assertThat(gateway.log()).containsPattern("WARN .* has cut off .*: 1. Demo.sleep/1: 1");
		}
	}

}
