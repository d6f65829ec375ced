package io.bertgateway.rpc.node.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.timeout.IdleStateEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Limits;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Request;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** What no healthy node does. */
class DistributionTests {

	private final LocalNode local = new LocalNode("localhost");

	private final AtomicBoolean connected = new AtomicBoolean();

	private final EmbeddedChannel channel = new EmbeddedChannel(
			OutgoingConnection.handshake(this.local, "biscuit", Limits.DEFAULT, () -> this.connected.set(true)));

	@AfterEach
	void release() {
		this.channel.releaseOutbound();
	}

	private void receive(ByteBuf packet) {
		this.channel.writeInbound(Unpooled.copyShort(packet.readableBytes()));
		this.channel.writeInbound(packet);
	}

	private static ByteBuf text(String text) {
		return Unpooled.copiedBuffer(text, StandardCharsets.ISO_8859_1);
	}

	private static ByteBuf challenge(long flags) {
		return Unpooled.buffer()
			.writeByte('N')
			.writeLong(flags)
			.writeInt(1)
			.writeInt(5)
			.writeShort(3)
			.writeBytes(text("a@b"));
	}

	@ParameterizedTest
	@CsvSource({ "snot_allowed, refused the connection: not_allowed", "HTTP/1.1, does not answer as an Erlang node",
			"'', does not answer as an Erlang node" })
	void namesARefusal(String status, String message) {
		assertThatThrownBy(() -> receive(text(status))).hasMessageContaining(message);
	}

	@Test
	void replacesAConnectionThatTheNodeStillBelievesIn() {
		this.channel.releaseOutbound();
		receive(text("salive"));
		ByteBuf answer = this.channel.readOutbound();
		assertThat(answer.toString(StandardCharsets.ISO_8859_1)).isEqualTo("\0\5strue");
		answer.release();
	}

	@Test
	void refusesANodeThatCannotSpawn() {
		receive(text("sok"));
		assertThatThrownBy(() -> receive(challenge(0))).hasMessageContaining("OTP 25");
	}

	@Test
	void refusesANodeThatDoesNotKnowTheCookie() {
		receive(text("sok"));
		receive(challenge(-1));
		assertThatThrownBy(() -> receive(text("a0123456789abcdef"))).hasMessageContaining("did not prove");
		assertThat(this.connected).isFalse();
	}

	@Test
	void probesASilentNodeAndThenGivesUp() {
		EmbeddedChannel link = new EmbeddedChannel(
				new NodeCodec(this.local, new RemoteNode(atom("a@b"), 5, -1), Limits.DEFAULT));
		for (int i = 0; i < 3; i++) {
			link.pipeline().fireUserEventTriggered(IdleStateEvent.READER_IDLE_STATE_EVENT);
		}
		link.pipeline().fireUserEventTriggered(IdleStateEvent.WRITER_IDLE_STATE_EVENT);
		link.checkException();
		assertThat(link.outboundMessages()).hasSize(4).last().isEqualTo(Unpooled.copyInt(0));
		link.pipeline().fireUserEventTriggered(IdleStateEvent.READER_IDLE_STATE_EVENT);
		assertThatIOException().isThrownBy(link::checkException).withMessageContaining("silent for 60 seconds");
		link.finishAndReleaseAll();
	}

	@Test
	void reportsAFullProcessTable() {
		NodeCalls calls = new NodeCalls(this.local, new PidTerm(atom("a@b"), 0, 0, 5));
		TupleTerm request = Objects
			.requireNonNull(calls.request(integer(5_000_000_000L), new Request.Call(atom("m"), atom("f"), List.of())))
			.control()
			.asTuple();
		assertThat(calls.spawned(tuple(integer(31), request.get(1), request.get(2), integer(0), atom("system_limit"))))
			.isEqualTo(Incoming.of(integer(5_000_000_000L),
					BertError.server(503, "The node cannot start a process: system_limit")));
	}

}
