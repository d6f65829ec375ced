package io.bertgateway.rpc.internal.conversation;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.module.CachePolicy;

/** Encodes what the gateway says. Safe on any thread. */
final class Answers {

	static final Term NOREPLY = Term.tuple(Term.atom("noreply"));

	static final Term DONE = Term.tuple(Term.atom("done"));

	static final Term NEXT = Term.atom("next");

	static final Term REPLY = Term.atom("reply");

	private static final Term MUX = Term.atom("mux");

	private static final int TOKEN_BYTES = 16;

	private final Map<Dialect, BertWriter> writers = new ConcurrentHashMap<>();

	private final Limits limits;

	Answers(Limits limits) {
		this.limits = limits;
		// The first use loads the security providers from disk, which no event loop may
		// do.
		digest();
	}

	static Term info(String command, Term... options) {
		return Term.tuple(Term.atom("info"), Term.atom(command), Term.list(options));
	}

	byte[] encode(Term packet, @Nullable Term id, Dialect dialect) {
		BertWriter writer = this.writers.get(dialect);
		if (writer == null) {
			writer = BertWriter.builder().dialect(dialect).limits(this.limits).build();
			this.writers.put(dialect, writer);
		}
		return writer.write(wrap(packet, id));
	}

	private static Term wrap(Term packet, @Nullable Term id) {
		return (id != null) ? Term.tuple(MUX, id, packet) : packet;
	}

	/**
	 * Returns a reply that follows a cache packet, or "valid" if the client's copy is.
	 */
	Answer cached(Term result, CachePolicy policy, @Nullable Term clientToken, @Nullable Term id, Dialect dialect) {
		Duration expiration = policy.expiration();
		Term rule;
		if (expiration != null) {
			rule = Term.tuple(Term.atom("expiration"), Term.integer(expiration.toSeconds()));
		}
		else {
			Term token = Term.binary(HexFormat.of()
				.formatHex(digest().digest(encode(result, null, dialect)), 0, TOKEN_BYTES)
				.getBytes(StandardCharsets.US_ASCII));
			if (token.equals(clientToken)) {
				return new Answer(encode(info("valid"), id, dialect), encode(NOREPLY, id, dialect), null, false);
			}
			rule = Term.tuple(Term.atom("validation"), token);
		}
		Term access = Term.tuple(Term.atom("access"), Term.atom(policy.shared() ? "public" : "private"));
		return new Answer(encode(info("cache", access, rule), id, dialect),
				encode(Term.tuple(REPLY, result), id, dialect), null, false);
	}

	/** An error is written whatever the limits are, or nobody would learn of them. */
	static Answer error(BertError error, @Nullable Call call, @Nullable Term id, Dialect dialect) {
		boolean likeBertGate = dialect.name().equals(Dialect.BERTGATE.name());
		Term packet = likeBertGate ? BertGateErrors.answer(error, call) : error.toTerm();
		byte[] message = BertWriter.builder().dialect(dialect).limits(Limits.NONE).build().write(wrap(packet, id));
		return new Answer(null, message, error, likeBertGate && BertGateErrors.closingText(error, call) != null);
	}

	private static MessageDigest digest() {
		try {
			return MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Every Java has SHA-256", ex);
		}
	}

}
