package io.bertgateway.rpc.internal.exchange;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.dispatch.Refusal;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.TermSize;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;

/**
 * Turns the responses of one exchange into leased bytes, or throws a {@link Refusal}. A
 * large one is leased before it is written. Safe on any thread.
 */
record ResponseEncoder(ExchangeContext context, ResponseStyle style) {

	/** Up to here, writing is as cheap as asking first. */
	private static final int SMALL = 1024;

	/** To refuse an answer of this size would take more than to send it. */
	private static final int SMALLER_THAN_AN_ERROR = 160;

	private static final int TOKEN_BYTES = 16;

	EncodedResponse encode(Response response) {
		return encode(this.context.outlet().sink().spell(this.style.id(), response), this.style.text());
	}

	private EncodedResponse encode(Term packet, boolean text) {
		long max = this.context.writers().limits().maxMessageSize();
		long size = TermSize.atLeast(packet, max);
		if (size > max) {
			throw cannotBeSent(Errors.tooLarge("The message", max));
		}
		if (size <= SMALLER_THAN_AN_ERROR && !text) {
			byte[] bytes = write(packet);
			return new EncodedResponse(bytes, leaseFor(bytes.length), this.style.id(), false, null);
		}
		Lease lease = Lease.empty(this.context.budget());
		try {
			if (size > SMALL) {
				resize(lease, size);
			}
			byte[] bytes = write(packet);
			if (text) {
				resize(lease, bytes.length + (bytes.length + 2L) / 3 * 4);
				bytes = Base64.getEncoder().encode(bytes);
			}
			resize(lease, bytes.length);
			return new EncodedResponse(bytes, lease, this.style.id(), text, null);
		}
		catch (RuntimeException | Error ex) {
			lease.close();
			throw ex;
		}
	}

	private byte[] write(Term packet) {
		try {
			return this.context.writers().writerFor(this.style.dialect()).write(packet);
		}
		catch (LimitExceededException ex) {
			throw cannotBeSent(Errors.of(ex));
		}
	}

	private Lease leaseFor(int size) {
		Budget budget = this.context.budget();
		Lease lease = (size <= SMALLER_THAN_AN_ERROR) ? Lease.force(budget, size) : Lease.tryOf(budget, size);
		if (lease == null) {
			throw new Refusal(Errors.noMemory("the answer"));
		}
		return lease;
	}

	private static void resize(Lease lease, long size) {
		if (size <= SMALLER_THAN_AN_ERROR && size > lease.size()) {
			lease.forceGrow(size - lease.size());
		}
		else if (!lease.tryResize(size)) {
			throw new Refusal(Errors.noMemory("the answer"));
		}
	}

	private static Refusal cannotBeSent(BertError error) {
		return new Refusal(BertError.protocol(error.code(), "The answer cannot be sent: " + error.detail()));
	}

	/** Returns a reply, after a cache packet if the client reads those. */
	Conclusion reply(BertResult.Value value) {
		CachePolicy policy = value.caching();
		Response reply = new Response.Reply(value.term());
		if (policy == null || !this.style.cachePackets()) {
			return Conclusion.of(encode(reply));
		}
		Duration expiration = policy.expiration();
		if (expiration != null) {
			return pair(new Response.Cache(policy.shared(), Term.integer(expiration.toSeconds()), null), reply);
		}
		Term token = tokenOf(value.term());
		return token.equals(this.style.validation()) ? pair(new Response.Valid(), new Response.NoReply())
				: pair(new Response.Cache(policy.shared(), null, token), reply);
	}

	private Term tokenOf(Term result) {
		EncodedResponse encoded = encode(result, false);
		byte[] hash = ResponseWriters.sha256().digest(encoded.bytes());
		encoded.lease().close();
		return Term.binary(HexFormat.of().formatHex(hash, 0, TOKEN_BYTES).getBytes(StandardCharsets.US_ASCII));
	}

	Conclusion pair(Response.Info info, Response response) {
		EncodedResponse first = encode(info);
		try {
			return new Conclusion(first, encode(response), false);
		}
		catch (RuntimeException ex) {
			first.lease().close();
			throw ex;
		}
	}

	/** An error is written whatever the limits are, or nobody would learn of them. */
	Conclusion error(BertError error, @Nullable Execution execution) {
		Dialect dialect = this.style.dialect();
		boolean likeBertGate = dialect.name().equals(Dialect.BERTGATE.name());
		Response response = likeBertGate ? BertGateErrors.answer(error, execution)
				: new Response.Failure((execution != null) ? execution.worded(error) : error);
		byte[] bytes = BertWriter.builder()
			.dialect(dialect)
			.limits(Limits.NONE)
			.build()
			.write(this.context.outlet().sink().spell(this.style.id(), response));
		bytes = this.style.text() ? Base64.getEncoder().encode(bytes) : bytes;
		return new Conclusion(null,
				new EncodedResponse(bytes, Lease.force(this.context.budget(), bytes.length), this.style.id(),
						this.style.text(), error),
				likeBertGate
						&& BertGateErrors.closingText(error, (execution != null) ? execution.call() : null) != null);
	}

}
