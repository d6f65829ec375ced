package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.client.KnownServer.Habit;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Response;

/**
 * Runs one exchange at a time, as BERT-RPC 1.0 has it. An answer names no request, so the
 * connection is closed whenever one is given up: a late answer has nowhere to go.
 */
final class PlainConnection extends Connection {

	private @Nullable ClientExchange exchange;

	private @Nullable BodyWriter body;

	private int infoPacketsSent;

	private boolean streamAnnounced;

	private boolean streaming;

	private boolean watched;

	private boolean proven;

	PlainConnection(Owner pool, KnownServer server, Link link) {
		super(pool, server, link);
	}

	@Override
	boolean mayIdle() {
		return this.link.hasAnswered() || this.server.habit() == Habit.KEEPS_CONNECTIONS;
	}

	@Override
	void send(ClientExchange exchange) {
		if (!exchange.markSent()) {
			releaseUnused();
			return;
		}
		RuntimeException unwritable = write(exchange, null, exchange.invocation());
		if (unwritable != null) {
			releaseUnused();
			exchange.fail(unwritable);
			return;
		}
		this.exchange = exchange;
		this.streamAnnounced = false;
		this.infoPacketsSent = exchange.request().infoPackets().size();
		this.channel.flush();
		Publisher<ByteBuffer> source = exchange.request().bodyOrNull();
		if (source != null && this.exchange == exchange) {
			this.body = new BodyWriter(this.channel, exchange::progress, (failure) -> giveUp(exchange, failure));
			source.subscribe(this.body);
		}
	}

	@Override
	public @Nullable ClientExchange waitingFor(@Nullable Term id) {
		if (this.exchange == null) {
			shut();
		}
		return this.exchange;
	}

	private void giveUp(ClientExchange exchange, Throwable failure) {
		if (this.exchange == exchange) {
			shut();
			exchange.fail(failure);
		}
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		ClientExchange exchange = this.exchange;
		if (exchange == null) {
			shut();
		}
		else if (message instanceof AnswerPart.Chunk chunk) {
			readChunk(exchange, chunk);
		}
		else {
			readPacket(exchange, (Incoming) message);
		}
	}

	private void readPacket(ClientExchange exchange, Incoming packet) {
		Response response = packet.response();
		if (packet.id() != null) {
			breakOff("answered a plain request with a multiplexed packet, which is not BERT-RPC", null);
			return;
		}
		if (response instanceof Response.Info) {
			this.streamAnnounced |= response instanceof Response.Stream;
			exchange.emit(new AnswerPart.Packet(response));
			return;
		}
		boolean reply = response instanceof Response.Reply;
		if (reply && this.streamAnnounced) {
			noteAnswer();
			exchange.progress();
			this.streaming = true;
			this.link.framing().expectChunks();
			return;
		}
		BertError error = packet.error();
		// BertGate refuses each info packet at once, and then runs the request all the
		// same.
		if (this.infoPacketsSent > 0 && error != null && error.code() == 501
				&& error.detail().equals("Info messages not implemented.")) {
			this.infoPacketsSent--;
			return;
		}
		finish(reply || response instanceof Response.NoReply
				|| (error != null && !mayPrecedeClose(error) && !mayAnswerInfo(exchange)));
		exchange.answer(packet, address(), token());
	}

	/** A server that refuses an info packet may yet answer the request behind it. */
	private boolean mayAnswerInfo(ClientExchange exchange) {
		return this.infoPacketsSent > 0 || exchange.request().bodyOrNull() != null
				|| (this.server.settings().announceDialect() && !this.proven && !this.link.hasAnswered());
	}

	private static boolean mayPrecedeClose(BertError error) {
		return error.type().equals(BertError.PROTOCOL) ? (error.code() != 403 && error.code() != 429)
				: error.code() == 503;
	}

	private void readChunk(ClientExchange exchange, AnswerPart.Chunk chunk) {
		if (chunk.bytes().hasRemaining()) {
			exchange.emit(chunk);
			this.channel.config().setAutoRead(exchange.demand() > 0);
		}
		else {
			this.channel.config().setAutoRead(true);
			// The specification lets any server close after a response stream.
			finish(false);
			exchange.complete();
		}
	}

	private void finish(boolean inStep) {
		boolean reusable = inStep && Objects.requireNonNull(this.exchange).kind() != ClientExchange.Kind.PROBE
				&& this.link.framing().isReusable() && (this.body == null || this.body.isComplete())
				&& this.server.settings().keepAlive();
		takeExchanges();
		noteAnswer();
		if (!reusable) {
			shut(false);
		}
		else if (this.proven || this.link.hasAnswered()) {
			keep();
		}
		else if (this.server.habit() == Habit.KEEPS_CONNECTIONS) {
			this.proven = true;
			this.pool.release(this);
		}
		else {
			this.watched = true;
			// The second step lets the event loop see a close that arrived while it was
			// busy.
			this.channel.eventLoop()
				.schedule(() -> this.channel.eventLoop().schedule(this::endWatch, 5, TimeUnit.MILLISECONDS),
						this.server.habit().watchMillis(), TimeUnit.MILLISECONDS);
		}
	}

	private void endWatch() {
		if (this.channel.isActive()) {
			this.watched = false;
			this.proven = true;
			this.pool.release(this);
		}
	}

	/** A second answer on one connection is the proof that the server keeps them. */
	private void keep() {
		this.server.learn(Habit.KEEPS_CONNECTIONS);
		this.pool.release(this);
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) {
		if (this.watched) {
			this.server.learn(Habit.CLOSES_CONNECTIONS);
		}
		super.channelInactive(context);
	}

	@Override
	List<ClientExchange> takeExchanges() {
		if (this.body != null) {
			this.body.dispose();
			this.body = null;
		}
		ClientExchange exchange = this.exchange;
		this.exchange = null;
		return (exchange != null) ? List.of(exchange) : List.of();
	}

	@Override
	public void abandon(ClientExchange exchange, boolean timedOut) {
		this.channel.eventLoop().execute(() -> {
			if (this.exchange == exchange) {
				noteGivenUp(exchange);
				shut();
			}
		});
	}

	@Override
	public void demandRose(ClientExchange exchange) {
		this.channel.eventLoop().execute(() -> {
			if (this.exchange == exchange && this.streaming && exchange.demand() > 0) {
				this.channel.config().setAutoRead(true);
			}
		});
	}

}
