package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.client.Endpoint.Habit;
import io.bertgateway.rpc.internal.peer.ErrorReader;

/**
 * Runs one exchange at a time, as BERT-RPC 1.0 has it. An answer names no request, so the
 * connection is closed whenever one is given up: a late answer has nowhere to go.
 */
final class PlainConnection extends Connection {

	private @Nullable Exchange exchange;

	private @Nullable Upload upload;

	private int infoPacketsSent;

	private boolean streamAnnounced;

	private boolean watched;

	private boolean proven;

	PlainConnection(Pool pool, Link link) {
		super(pool, link);
	}

	@Override
	boolean mayIdle() {
		return this.link.hasAnswered() || this.pool.endpoint().habit() == Habit.KEEPS_CONNECTIONS;
	}

	@Override
	void send(Exchange exchange) {
		this.exchange = exchange;
		this.streamAnnounced = false;
		List<Term> infoPackets = exchange.request().infoPackets();
		Publisher<ByteBuffer> body = exchange.request().bodyOrNull();
		this.infoPacketsSent = infoPackets.size();
		infoPackets.forEach((packet) -> write(exchange, packet));
		if (body != null) {
			write(exchange, Packets.STREAM);
		}
		write(exchange, exchange.packet());
		this.channel.flush();
		if (body != null && this.exchange == exchange) {
			this.upload = new Upload(this.channel, exchange::progress, (failure) -> giveUp(exchange, failure));
			body.subscribe(this.upload);
		}
	}

	private void write(Exchange exchange, Term packet) {
		if (this.exchange != exchange) {
			return;
		}
		// A write that fails on the socket closes the channel, and is handled then.
		ChannelFuture written = this.channel.write(packet);
		TermException unwritable = (written.cause() != null) ? unwritable(written.cause()) : null;
		if (unwritable != null) {
			giveUp(exchange, unwritable);
		}
	}

	private void giveUp(Exchange exchange, Throwable failure) {
		if (this.exchange == exchange) {
			shut();
			exchange.fail(failure);
		}
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		Exchange exchange = this.exchange;
		if (exchange == null) {
			shut();
		}
		else if (message instanceof ByteBuffer piece) {
			readPiece(exchange, piece);
		}
		else {
			readPacket(exchange, (Term) message);
		}
	}

	private void readPacket(Exchange exchange, Term packet) {
		if (Packets.is(packet, "info", 3)) {
			this.streamAnnounced |= Packets.field(packet, 1).isAtom("stream");
			exchange.emit(packet);
			return;
		}
		boolean reply = Packets.is(packet, "reply", 2);
		if (reply && this.streamAnnounced) {
			noteAnswer();
			exchange.progress();
			this.link.wire().expectChunks();
			return;
		}
		BertError error = reply ? null : ErrorReader.read(packet);
		// BertGate refuses each info packet at once, and then runs the request all the
		// same.
		if (this.infoPacketsSent > 0 && error != null && error.code() == 501
				&& error.detail().equals("Info messages not implemented.")) {
			this.infoPacketsSent--;
			return;
		}
		finish(reply || Packets.is(packet, "noreply", 1)
				|| (error != null && !mayPrecedeClose(error) && !mayAnswerInfo(exchange)));
		exchange.answer(packet, this);
	}

	/** A server that refuses an info packet may yet answer the request behind it. */
	private boolean mayAnswerInfo(Exchange exchange) {
		return this.infoPacketsSent > 0 || exchange.request().bodyOrNull() != null
				|| (this.pool.endpoint().settings().announceDialect() && !this.proven && !this.link.hasAnswered());
	}

	private static boolean mayPrecedeClose(BertError error) {
		return error.type().equals("protocol") ? (error.code() != 403 && error.code() != 429) : error.code() == 503;
	}

	private void readPiece(Exchange exchange, ByteBuffer piece) {
		if (piece.hasRemaining()) {
			exchange.emit(piece);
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
		boolean reusable = inStep && this.link.wire().isReusable() && (this.upload == null || this.upload.isComplete())
				&& this.pool.endpoint().settings().keepAlive();
		takeExchanges();
		noteAnswer();
		if (!reusable) {
			shut(false);
		}
		else if (this.proven || this.link.hasAnswered()) {
			keep();
		}
		else if (this.pool.endpoint().habit() == Habit.KEEPS_CONNECTIONS) {
			this.proven = true;
			this.pool.release(this);
		}
		else {
			this.watched = true;
			// The second step lets the event loop see a close that arrived while it was
			// busy.
			this.channel.eventLoop()
				.schedule(() -> this.channel.eventLoop().schedule(this::endWatch, 5, TimeUnit.MILLISECONDS),
						this.pool.endpoint().habit().watchMillis(), TimeUnit.MILLISECONDS);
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
		this.pool.endpoint().learn(Habit.KEEPS_CONNECTIONS);
		this.pool.release(this);
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) {
		if (this.watched) {
			this.pool.endpoint().learn(Habit.CLOSES_CONNECTIONS);
		}
		super.channelInactive(context);
	}

	@Override
	List<Exchange> takeExchanges() {
		if (this.upload != null) {
			this.upload.dispose();
			this.upload = null;
		}
		Exchange exchange = this.exchange;
		this.exchange = null;
		return (exchange != null) ? List.of(exchange) : List.of();
	}

	@Override
	public void abandon(Exchange exchange, boolean timedOut) {
		this.channel.eventLoop().execute(() -> {
			if (this.exchange == exchange) {
				shut();
			}
		});
	}

	@Override
	public void demandRose(Exchange exchange) {
		this.channel.eventLoop().execute(() -> {
			if (this.exchange == exchange && exchange.demand() > 0) {
				this.channel.config().setAutoRead(true);
			}
		});
	}

}
