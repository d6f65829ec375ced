package io.bertgateway.rpc.client;

import java.util.List;
import java.util.concurrent.TimeUnit;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;

/** Runs exchanges on a channel. Its state belongs to the channel's event loop. */
abstract class Connection extends ChannelInboundHandlerAdapter implements Exchange.Holder {

	final Pool pool;

	final Link link;

	final Channel channel;

	private volatile boolean answered;

	private volatile long lastAnswer;

	private boolean broken;

	Connection(Pool pool, Link link) {
		this.pool = pool;
		this.link = link;
		this.channel = link.channel();
		this.answered = link.hasAnswered();
		this.lastAnswer = System.nanoTime();
	}

	/** Writes the request of an exchange. */
	abstract void send(Exchange exchange);

	/** Returns the exchanges that wait for an answer, and forgets them. */
	abstract List<Exchange> takeExchanges();

	ChannelHandler[] handlers() {
		long idleNanos = address().isNode() ? 0 : this.pool.endpoint().settings().idleTimeout().toNanos();
		return new ChannelHandler[] { new IdleStateHandler(0, 0, idleNanos, TimeUnit.NANOSECONDS), this };
	}

	/** Tells whether this may stay open unused. One silent client stalls all of Ernie. */
	boolean mayIdle() {
		return true;
	}

	final Address address() {
		return this.link.address();
	}

	final @Nullable Term token() {
		return this.link.token();
	}

	final boolean answeredLately() {
		return this.answered && this.channel.isActive()
				&& System.nanoTime() - this.lastAnswer < TimeUnit.SECONDS.toNanos(1);
	}

	final boolean answeredSince(long nanoTime) {
		return this.lastAnswer - nanoTime > 0;
	}

	final void noteAnswer() {
		this.lastAnswer = System.nanoTime();
		this.answered = true;
		this.pool.endpoint().answered();
	}

	final void start(Exchange exchange) {
		exchange.heldBy(this);
		this.channel.eventLoop().execute(() -> begin(exchange));
	}

	private void begin(Exchange exchange) {
		if (this.broken || !this.channel.isActive()) {
			this.pool.remove(this);
			if (this.answered) {
				exchange.bounced();
			}
			else {
				BertConnectionException failure = new BertConnectionException(address() + " closed the connection",
						false, null);
				this.pool.endpoint().failed(failure);
				exchange.unreachable(this.pool.endpoint(), failure);
			}
		}
		else if (exchange.kind() != Exchange.Kind.CONNECT && exchange.markSent()) {
			send(exchange);
		}
		else {
			this.pool.release(this);
			if (!mayIdle()) {
				this.pool.retireIfIdle(this);
			}
			exchange.complete();
		}
	}

	/**
	 * Returns the reason why a term could not be encoded, if that is why a write failed.
	 */
	static @Nullable TermException unwritable(Throwable failure) {
		return (failure.getCause() instanceof TermException cause) ? cause : null;
	}

	/** Closes from any thread. */
	final void close() {
		this.channel.eventLoop().execute(() -> {
			for (Exchange exchange : shut()) {
				exchange.fail(
						new BertConnectionException("The client was closed during " + exchange.request(), true, null));
			}
		});
	}

	/** Closes because the connection can no longer be trusted, or already has ended. */
	final void breakOff(String reason, @Nullable Throwable cause) {
		List<Exchange> exchanges = takeExchanges();
		if (!exchanges.isEmpty()) {
			this.pool.endpoint().doubtHabit();
			if (!this.answered) {
				this.pool.endpoint().failed(new BertConnectionException(address() + " " + reason, false, cause));
			}
		}
		shut(!exchanges.isEmpty());
		for (Exchange exchange : exchanges) {
			exchange.lost(new BertConnectionException(
					"No answer to " + exchange.request() + ": " + address() + " " + reason, true, cause));
		}
	}

	final List<Exchange> shut() {
		List<Exchange> exchanges = takeExchanges();
		shut(!exchanges.isEmpty());
		return exchanges;
	}

	/**
	 * A server goes on with its calls after a FIN, which may be a half-close, and cancels
	 * them after a reset.
	 */
	final void shut(boolean reset) {
		if (this.broken) {
			return;
		}
		this.broken = true;
		this.pool.remove(this);
		if (reset && this.channel.isActive()) {
			this.channel.config().setOption(ChannelOption.SO_LINGER, 0);
			// From the first handler, so that neither TLS nor WebSocket says goodbye.
			this.channel.pipeline().firstContext().close();
		}
		else {
			this.channel.close();
		}
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof IdleStateEvent) {
			this.pool.retireIfIdle(this);
		}
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) {
		breakOff("closed the connection", null);
		context.fireChannelInactive();
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		breakOff("failed: " + Connector.describe(failure), failure);
	}

}
